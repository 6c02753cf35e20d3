using EpiLang.Analysis;
using EpiLang.Reports;

namespace EpiLang.Cli;

internal sealed class VerifyCommand : Command
{
    private readonly Argument<string[]> files = new("FILE")
    {
        Arity = ArgumentArity.OneOrMore,
        Description = "The models, or - for standard input",
    };
    private readonly Option<string> scenario = new("--scenario")
    {
        HelpName = "NAME",
        Description = "Check only this scenario's lines",
    };
    private readonly Option<bool> json = new("--json") { Description = "Give the failures as JSON" };

    public VerifyCommand(Terminal terminal)
        : base("verify", "Check the expect lines")
    {
        Arguments.Add(files);
        Options.Add(scenario);
        Options.Add(json);
        SetAction(parsed => (int)Run(parsed, terminal));
    }

    private ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        var all = new List<Diagnostic>();
        foreach (var path in parsed.GetRequiredValue(files))
        {
            var result = ModelFile.Read(path, terminal);
            var verdicts = result.Model is null ? [] : Verify(result.Model, parsed.GetValue(scenario));
            List<Diagnostic> diagnostics =
            [
                .. result.Diagnostics,
                .. verdicts.Select(verdict => verdict.Failure).OfType<Diagnostic>(),
            ];
            all.AddRange(diagnostics);
            if (!parsed.GetValue(json))
            {
                terminal.Report(diagnostics);
                terminal.Write($"{path}: {(result.Model is null ? "not checked, as it has errors" : Summary(verdicts))}\n");
            }
        }

        terminal.Write(parsed.GetValue(json) ? DiagnosticsJson.Write(all) : "");
        return all.Exists(diagnostic => diagnostic.Severity == Severity.Error) ? ExitCode.Failure : ExitCode.Success;
    }

    private static ImmutableArray<Verdict> Verify(Model model, string? scenario)
    {
        if (scenario is null)
        {
            return Verifier.Verify(model);
        }

        var chosen = UsageException.Blame(model, () => model.WithScenario(scenario));
        return [.. Verifier.Verify(chosen, chosen.Scenarios.First(each => each.Name == chosen.ScenarioName).Expectations)];
    }

    private static string Summary(ImmutableArray<Verdict> verdicts)
    {
        var failed = verdicts.Count(verdict => verdict.Failure is not null);
        return verdicts.IsEmpty
            ? "no expect lines"
            : $"{verdicts.Length - failed} of {Prose.Count(verdicts.Length, "expectation")} met";
    }
}
