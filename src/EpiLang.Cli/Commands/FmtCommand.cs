namespace EpiLang.Cli;

internal sealed class FmtCommand : Command
{
    private readonly Argument<string[]> files = new("FILE")
    {
        Arity = ArgumentArity.OneOrMore,
        Description = "The models, or - to format standard input to standard output",
    };

    private readonly Option<bool> check = new("--check") { Description = "Change nothing, and fail if a file would change" };

    public FmtCommand(Terminal terminal)
        : base("fmt", "Give models the canonical layout")
    {
        Arguments.Add(files);
        Options.Add(check);
        SetAction(parsed => (int)parsed.GetRequiredValue(files).Max(path => Run(path, parsed.GetValue(check), terminal)));
    }

    private static ExitCode Run(string path, bool onlyChecks, Terminal terminal)
    {
        try
        {
            var (model, diagnostics) = ModelFile.Read(path, terminal);
            var source = model?.Structure.Source
                ?? throw new ModelException([.. diagnostics.Where(each => each.Severity == Severity.Error)]);
            var text = Formatter.Format(source);
            if (onlyChecks)
            {
                terminal.Write(text == source.Text ? "" : $"{source.Name}: not formatted\n");
                return text == source.Text ? ExitCode.Success : ExitCode.Failure;
            }

            if (path == InputFile.StandardInput)
            {
                terminal.Write(text);
            }
            else if (text != source.Text)
            {
                var bytes = Data.TextDecoder.EncodeLike(InputFile.Read(path, terminal), text);
                WholeFile.Write(path, stream => stream.Write(bytes));
            }

            return ExitCode.Success;
        }
        catch (ModelException exception)
        {
            terminal.Report(exception.Diagnostics);
            return ExitCode.Failure;
        }
    }
}
