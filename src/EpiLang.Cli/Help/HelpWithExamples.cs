using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace EpiLang.Cli;

/// <summary>The usual help, and then examples.</summary>
internal sealed class HelpWithExamples(HelpAction usual) : SynchronousCommandLineAction
{
    /// <summary>By command. In this order they run as they stand, given a file <c>cases.csv</c>.</summary>
    public static OrderedDictionary<string, string[]> Examples { get; } =
        new()
        {
            ["new"] = ["flu --from sir", "measles", "--list"],
            ["check"] = ["flu.epi"],
            ["compile"] = ["flu.epi --out out"],
            ["r0"] = ["flu.epi", "flu.epi --set beta=2 --steps"],
            ["analyze"] = ["flu.epi", "flu.epi --latex --out analysis.tex"],
            ["verify"] = ["flu.epi"],
            ["threshold"] = ["flu.epi --param beta"],
            ["bifurcation"] = ["measles.epi --param beta --plot branches.svg"],
            ["simulate"] = ["flu.epi --until 30 --plot course.svg", "flu.epi --stochastic --runs 100 --seed 1 --out runs.csv"],
            ["sweep"] = ["flu.epi --vary beta=0.5:3:26 --output \"R0, peak(I)\""],
            ["sensitivity"] = ["flu.epi --output \"peak(I)\""],
            ["fit"] = ["flu.epi cases.csv --estimate beta,gamma --observe \"in_bed=I\""],
            ["diagram"] = ["flu.epi --out flu.svg"],
            ["report"] = ["flu.epi --out flu.html", "flu.epi --lang id --out flu.tex"],
            ["explore"] = ["flu.epi"],
            ["export"] = ["flu.epi --to python --out flu.py", "flu.epi --to sbml --out flu.xml"],
            ["import"] = ["flu.xml --out imported.epi"],
            ["fmt"] = ["flu.epi", "flu.epi --check"],
            ["explain"] = ["EPI201"],
            ["lsp"] = [""],
            ["completion"] = ["bash"],
        };

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var (exitCode, name) = (usual.Invoke(parseResult), parseResult.CommandResult.Command.Name);
        var lines = Examples.TryGetValue(name, out var own)
            ? own.Select(arguments => $"{name} {arguments}")
            : ((string[])["new", "r0", "report"]).Select(command => $"{command} {Examples[command][0]}");
        parseResult.InvocationConfiguration.Output.Write(
            $"Examples:\n{string.Concat(lines.Select(line => $"  epic {line.TrimEnd()}\n"))}"
        );
        return exitCode;
    }
}
