using EpiLang.CodeGen;

namespace EpiLang.Cli;

/// <summary>A command that works on one model, whose values <c>--scenario</c> and <c>--set</c> may change.</summary>
internal abstract class ModelCommand : Command
{
    private readonly Argument<string> file = new("FILE") { Description = "The model, or - for standard input" };
    private readonly Option<string> scenario = new("--scenario")
    {
        HelpName = "NAME",
        Description = "Use the values of one of the model's scenarios",
    };
    private readonly Option<string[]> settings = new("--set")
    {
        HelpName = "NAME=VALUE",
        Description = "Change a parameter or an initial value (repeatable)",
    };

    private CompiledModel? compiled;

    protected ModelCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        Arguments.Add(file);
        AddOptions(scenario, settings, Out);
        SetAction(parsed => (int)Run(parsed));
    }

    protected Terminal Terminal { get; }

    protected Option<string> Out { get; } =
        new("--out") { HelpName = "PATH", Description = "Write to this file instead of standard output" };

    protected virtual bool OutIsFolder => false;

    /// <summary>Splits <c>name=value</c>.</summary>
    public static (string Name, string Value) SplitAssignment(string option, string text, string form) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, { Length: > 0 } value]
            ? (name, value)
            : throw CliErrors.BadOption(option, text, form);

    /// <summary>The declared name of the parameter that <c>--param</c> means.</summary>
    protected static string ParameterNamed(Model model, string name) =>
        UsageException.Blame(model, () => new OptionBinder(model.Structure, "--param").Parameter(name).Name);

    /// <summary>Compiles a model, or shares the code of the last one if only the values differ.</summary>
    protected CompiledModel Compile(Model model) =>
        compiled = compiled?.Recompile(model) ?? ModelCompiler.Compile(model, KernelCache.ForUser());

    protected abstract ExitCode Run(ParseResult parsed);

    protected void AddOptions(params IEnumerable<Option> options)
    {
        foreach (var option in options)
        {
            Options.Add(option);
        }
    }

    protected string ModelPath(ParseResult parsed) => parsed.GetRequiredValue(file);

    protected Model LoadModel(ParseResult parsed) => WithChosenValues(parsed, LoadAsWritten(parsed));

    /// <summary>The model without the ranges of what <c>--scenario</c> and <c>--set</c> fix, which samples would override.</summary>
    protected Model LoadForSampling(ParseResult parsed)
    {
        var model = LoadModel(parsed);
        var fromScenario = model.Scenarios.Where(each => each.Name == model.ScenarioName).SelectMany(each => each.Settings);
        var given = fromScenario.Concat(
            (parsed.GetValue(settings) ?? []).SelectMany(assignment => ReadSettings(model, assignment))
        );
        var held = given
            .Select(setting => setting.Target)
            .Intersect(model.Parameters.Where(each => each.Range is not null).Select(each => each.Symbol))
            .ToList();
        Terminal.Report(held.Count == 0 ? [] : [CliErrors.NotSampled(held.Select(each => each.Name))]);
        return model.WithoutRanges(held);
    }

    protected Model LoadAsWritten(ParseResult parsed)
    {
        CheckOut(parsed.GetValue(Out), ModelPath(parsed));
        if (WritesToFile(parsed) && !OutIsFolder)
        {
            WholeFile.Check(parsed.GetValue(Out)!);
        }

        return ModelFile.Load(ModelPath(parsed), Terminal, path =>
        {
            CheckOut(parsed.GetValue(Out), path, "model's data");
            return File.ReadAllBytes(path);
        });
    }

    /// <summary>The model with the values of <c>--scenario</c>, and then of <c>--set</c>.</summary>
    protected Model WithChosenValues(ParseResult parsed, Model model) =>
        WithSettings(
            parsed,
            parsed.GetValue(scenario) is { } name ? UsageException.Blame(model, () => model.WithScenario(name)) : model
        );

    /// <summary>The model with the values of <c>--set</c>. Sizes come first, as the others may name new cells.</summary>
    protected Model WithSettings(ParseResult parsed, Model model)
    {
        Model Apply(Model before, IEnumerable<string> assignments) =>
            before.With([.. assignments.SelectMany(assignment => ReadSettings(before, assignment))]);

        var all = parsed.GetValue(settings) ?? [];
        var sizes = Array.FindAll(all, assignment => model.IsSize(assignment.Split('=')[0].Trim()));
        string[][] groups = [sizes, Array.FindAll(all, assignment => !sizes.Contains(assignment))];
        return UsageException.Blame(model, () =>
            EventChecks.Passed(groups.Where(group => group.Length > 0).Aggregate(model, Apply))
        );
    }

    /// <summary>Warns that a model's sizes, if it has any, cannot be changed in what the command makes.</summary>
    protected void WarnOfSizes(Model? model, string consequence) =>
        Terminal.Report(model?.Structure.Sizes is { Count: > 0 } sizes ? [SizeErrors.Held(sizes, consequence)] : []);

    /// <summary>Writes the result to the file named by <c>--out</c>, or else to standard output.</summary>
    protected void WriteResult(ParseResult parsed, Action<Stream> write, bool survivesInterruption = false)
    {
        if (WritesToFile(parsed))
        {
            WholeFile.Write(parsed.GetValue(Out)!, write, survivesInterruption);
        }
        else
        {
            write(Terminal.Output);
        }
    }

    protected void WriteResult(ParseResult parsed, string text) =>
        WriteResult(parsed, stream => stream.Write(Terminal.Utf8.GetBytes(text)));

    protected bool WritesToFile(ParseResult parsed) => parsed.GetValue(Out) is not (null or "-");

    protected bool WritesToScreen(ParseResult parsed) => Terminal.OutputIsScreen && !WritesToFile(parsed);

    private static ImmutableArray<Setting> ReadSettings(Model model, string assignment)
    {
        var (name, value) = SplitAssignment("--set", assignment, "write a name and its value, as in `--set β=0.3`");
        return new OptionBinder(model.Structure, "--set").Settings(name, value);
    }

    public static void CheckOut(string? output, string input, string what = "model")
    {
        if (output is "")
        {
            throw CliErrors.BadOption("--out", "\"\"", "give a path");
        }

        if (output is not (null or "-") && input.Length > 0 && WholeFile.Resolve(output) == WholeFile.Resolve(input))
        {
            throw CliErrors.Conflict($"`--out` would overwrite the {what} itself", "choose another path");
        }
    }
}
