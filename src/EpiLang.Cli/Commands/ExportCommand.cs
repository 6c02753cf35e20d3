using EpiLang.Interchange;

namespace EpiLang.Cli;

internal sealed class ExportCommand : ModelCommand
{
    private readonly Option<string> target = new("--to")
    {
        HelpName = "sbml|python|r|octave",
        Description = "The language [default: by the extension of --out]",
    };

    public ExportCommand(Terminal terminal)
        : base("export", "Write the model as SBML, or as a Python, R or Octave script", terminal) => AddOptions(target);

    protected override ExitCode Run(ParseResult parsed)
    {
        var format = FormatOf(parsed);
        var exported = ModelExport.Of(LoadModel(parsed), format);
        Terminal.Report(exported.Warnings);
        WriteResult(parsed, exported.Text);
        return ExitCode.Success;
    }

    private ExportFormat FormatOf(ParseResult parsed)
    {
        const string Choices = "choose `--to sbml`, `--to python`, `--to r` or `--to octave`";
        return (parsed.GetValue(target) ?? Path.GetExtension(parsed.GetValue(Out)))?.ToLowerInvariant() switch
        {
            "sbml" or ".sbml" or ".xml" => ExportFormat.Sbml,
            "python" or ".py" => ExportFormat.Python,
            "r" or ".r" => ExportFormat.R,
            "octave" or ".m" => ExportFormat.Octave,
            _ when parsed.GetValue(target) is { } other => throw CliErrors.BadOption(target.Name, other, Choices),
            _ => throw CliErrors.Conflict("the language to export to is not given", Choices),
        };
    }
}
