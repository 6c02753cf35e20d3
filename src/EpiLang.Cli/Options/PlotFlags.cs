using EpiLang.Reports;

namespace EpiLang.Cli;

/// <summary>The options of the commands that can draw their result.</summary>
internal sealed class PlotFlags(string subject, Terminal terminal)
{
    private readonly LanguageFlag language = new("the plot's labels");
    private readonly Option<string> plot = new("--plot") { HelpName = "X.svg|.png|.tikz", Description = $"Draw {subject}" };

    public IEnumerable<Option> Options => [plot, language.Option];

    /// <summary>Whether a plot is wanted. It checks the options, so that a mistake shows before a long run.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="dependents">Other options that only a plot uses.</param>
    public bool IsWanted(ParseResult parsed, params Option[] dependents)
    {
        parsed.Require(parsed.GetValue(plot) is not null, plot.Name, [.. dependents, language.Option]);
        if (parsed.GetValue(plot) is not { } path)
        {
            return false;
        }

        _ = (PictureFile.FormatOf(plot.Name, path, PictureFile.Formats), language.Read(parsed));
        WholeFile.Check(path);
        return parsed.GetValue<string>("--out") is { Length: > 0 } other && Path.GetFullPath(other) == Path.GetFullPath(path)
            ? throw CliErrors.Conflict("`--plot` and `--out` name the same file", "give each its own")
            : true;
    }

    public void Write(ParseResult parsed, Plate picture)
    {
        var path = picture.IsEmpty ? throw new ModelException(CliErrors.NothingToDraw()) : parsed.GetRequiredValue(plot);
        var bytes = PictureFile.Encode(
            picture.Draw(language.Read(parsed)),
            PictureFile.FormatOf(plot.Name, path, PictureFile.Formats)
        );
        var written = WholeFile.Write(path, stream => stream.Write(bytes));
        terminal.Error.Write(terminal.OutputIsScreen ? $"wrote {written}\n" : "");
    }
}
