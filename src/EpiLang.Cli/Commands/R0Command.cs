using EpiLang.Analysis;
using EpiLang.Reports;

namespace EpiLang.Cli;

internal sealed class R0Command : DocumentCommand
{
    private readonly Option<bool> steps = new("--steps") { Description = "Show the derivation, as a thesis would" };

    public R0Command(Terminal terminal)
        : base("r0", "Derive R0 as a formula and a value, with the disease-free equilibrium, F and V", terminal) =>
        AddOptions(steps);

    protected override ExitCode Run(ParseResult parsed)
    {
        if (parsed.GetValue(Json))
        {
            parsed.Exclude(Json.Name, "the derivation comes as text, or with `--latex`", steps);
        }

        var analysis = NextGeneration.Analyze(LoadModel(parsed));
        WriteDocument(
            parsed,
            () =>
                parsed.GetValue(steps) && analysis.Derivation is not null
                    ? DerivationSections.Document(analysis)
                    : ReproductionSections.Document(analysis),
            () => ReproductionJson.Write(analysis),
            analysis.Notes
        );
        return ExitCode.Success;
    }
}
