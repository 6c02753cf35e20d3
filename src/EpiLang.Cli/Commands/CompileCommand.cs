using EpiLang.Analysis;
using EpiLang.CodeGen;

namespace EpiLang.Cli;

internal sealed class CompileCommand : ModelCommand
{
    private const string DefaultFolder = "out";

    public CompileCommand(Terminal terminal)
        : base("compile", "Write the model as C# and as an assembly, and print its R0", terminal)
    {
        Out.HelpName = "DIR";
        Out.Description = $"The folder to write to [default: {DefaultFolder}]";
    }

    protected override bool OutIsFolder => true;

    protected override ExitCode Run(ParseResult parsed)
    {
        if (parsed.GetValue(Out) == "-")
        {
            throw CliErrors.BadOption(Out.Name, "-", "name a folder, as there are several files");
        }

        var model = LoadModel(parsed);
        WarnOfSizes(model, "it is built into the code, where another value of such a parameter has no effect");
        var export = Task.Run(() => ModelCompiler.Export(model));
        var r0 = DescribeR0(model);
        var paths = new List<string>();
        foreach (var file in export.GetAwaiter().GetResult())
        {
            var path = Path.Combine(parsed.GetValue(Out) ?? DefaultFolder, file.Name);
            paths.Add(WholeFile.Write(path, stream => stream.Write(file.Content.Span)));
        }

        Terminal.Write(
            $"{model.Name}: {CheckCommand.Size(model)}\n{r0}\n{string.Concat(paths.Select(path => $"wrote {path}\n"))}"
        );
        return ExitCode.Success;
    }

    // A model without an R0 is still worth compiling.
    private string DescribeR0(Model model)
    {
        try
        {
            var analysis = NextGeneration.Analyze(model);
            var value = analysis.R0.Value is { } number ? Prose.Number(number) : null;
            var sides = new[] { analysis.R0.Formula?.ToString(), value }.OfType<string>().Distinct().ToList();
            var line =
                sides.Count == 0
                    ? "R0 has no closed form, and needs a value for every parameter"
                    : $"R0 = {string.Join(" = ", sides)}";
            return line + string.Concat(analysis.Notes.Select(note => $"\nnote: {note}"));
        }
        catch (ModelException exception)
        {
            Terminal.Report(exception.Diagnostics.Select(diagnostic => diagnostic with { Severity = Severity.Warning }));
            return "R0 was not derived";
        }
    }
}
