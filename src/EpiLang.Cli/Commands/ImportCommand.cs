using EpiLang.Interchange;

namespace EpiLang.Cli;

internal sealed class ImportCommand : Command
{
    private readonly Argument<string> file = new("FILE") { Description = "The SBML file, or - for standard input" };
    private readonly Option<string> output = new("--out")
    {
        HelpName = "PATH",
        Description = "Write the model to this file instead of standard output",
    };

    private readonly Option<bool> speciesOutputs = new("--species-outputs")
    {
        Description = "Also define amount_X and concentration_X for each species X",
    };

    public ImportCommand(Terminal terminal)
        : base("import", "Turn an SBML file into a model")
    {
        Arguments.Add(file);
        Options.Add(output);
        Options.Add(speciesOutputs);
        SetAction(parsed => (int)Run(parsed, terminal));
    }

    private ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        var (path, target) = (parsed.GetRequiredValue(file), parsed.GetValue(output));
        ModelCommand.CheckOut(target, path, "SBML file");
        var source = SourceText.FromBytes(InputFile.Read(path, terminal), path == InputFile.StandardInput ? "stdin" : path);
        var imported = SbmlImport.From(source, parsed.GetValue(speciesOutputs));
        terminal.Report(imported.Warnings);
        if (target is null or "-")
        {
            terminal.Write(imported.Text);
        }
        else
        {
            WholeFile.Write(target, imported.Text);
        }

        return ExitCode.Success;
    }
}
