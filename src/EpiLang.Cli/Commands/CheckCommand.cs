using EpiLang.Reports;

namespace EpiLang.Cli;

internal sealed class CheckCommand : Command
{
    private readonly Argument<string[]> files = new("FILE")
    {
        Arity = ArgumentArity.OneOrMore,
        Description = "The models, or - for standard input",
    };
    private readonly Option<bool> json = new("--json") { Description = "Give the diagnostics as JSON" };

    public CheckCommand(Terminal terminal)
        : base("check", "Report every error and warning")
    {
        Arguments.Add(files);
        Options.Add(json);
        SetAction(parsed => (int)Run(parsed, terminal));
    }

    public static string Size(Model model) =>
        string.Join(
            ", ",
            Prose.Count(model.Compartments.Length, "compartment"),
            Prose.Count(FlowCount(model), "flow"),
            Prose.Count(model.Parameters.Length, "parameter")
        );

    // Writing a large model out would take longer than checking it.
    private static long FlowCount(Model model) =>
        model.IsLarge && model.Structure.Equations.IsEmpty
            ? model.Structure.Flows.Sum(rule => rule.Counters.Aggregate(1L, (count, counter) => count * counter.Count))
            : model.Lean.Flows.Length;

    private ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        var all = new List<Diagnostic>();
        foreach (var path in parsed.GetRequiredValue(files))
        {
            var result = ModelFile.Read(path, terminal);
            all.AddRange(result.Diagnostics);
            if (!parsed.GetValue(json))
            {
                terminal.Report(result.Diagnostics);
                terminal.Write($"{path}: {Summary(result)}\n");
            }
        }

        terminal.Write(parsed.GetValue(json) ? DiagnosticsJson.Write(all) : "");
        return all.Exists(diagnostic => diagnostic.Severity == Severity.Error) ? ExitCode.Failure : ExitCode.Success;
    }

    private static string Summary(ReadResult result)
    {
        var errors = result.Diagnostics.Count(diagnostic => diagnostic.Severity == Severity.Error);
        var warnings = result.Diagnostics.Length - errors;
        var verdict = result.Model is { } model ? $"ok ({Size(model)})" : Prose.Count(errors, "error");
        return warnings == 0 ? verdict : $"{verdict}, {Prose.Count(warnings, "warning")}";
    }
}
