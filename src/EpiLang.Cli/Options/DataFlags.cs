using EpiLang.Data;
using EpiLang.Studies;

namespace EpiLang.Cli;

/// <summary>The argument and options that say which data to fit.</summary>
internal sealed class DataFlags
{
    private readonly Option<string[]> observe = new("--observe")
    {
        HelpName = "COLUMN=OUTPUT",
        Required = true,
        Description = "What a column, or diff(column), observes: I, incidence(flow), cumulative(flow) (repeatable)",
    };
    private readonly Option<string> time = new("--time")
    {
        HelpName = "COLUMN",
        Description = "The column of times or dates [default: by its header, or the first]",
    };
    private readonly Option<string> start = new("--start")
    {
        HelpName = "DATE",
        Description = "The date that is time 0 [default: the first that is used]",
    };
    private readonly Option<string> from = new("--from") { HelpName = "DATE|T", Description = "The first row to use" };
    private readonly Option<string> to = new("--to", "--until") { HelpName = "DATE|T", Description = "The last row to use" };
    private readonly Option<string[]> where = new("--where")
    {
        HelpName = "COLUMN=TEXT",
        Description = "Use only the rows with this text in a column (repeatable)",
    };
    private readonly Option<string> decimalMark = new("--decimal")
    {
        HelpName = ".|,",
        Description = "The decimal mark, where the file leaves it open",
    };
    private readonly Option<string> dates = new("--dates")
    {
        HelpName = "dmy|mdy",
        Description = "The order of day and month, where the file leaves it open",
    };
    private readonly Option<string> sheet = new("--sheet") { HelpName = "NAME", Description = "The sheet of a workbook" };

    public Argument<string> File { get; } = new("DATA") { Description = "A CSV file or a workbook, or - for standard input" };

    public IEnumerable<Option> Options => [observe, time, start, from, to, where, decimalMark, dates, sheet];

    public (FitData Data, List<Diagnostic> Warnings) Read(ParseResult parsed, Model model, Terminal terminal)
    {
        var selection = new DataSelection
        {
            Observe =
            [
                .. parsed
                    .GetRequiredValue(observe)
                    .Select(text =>
                        text.Contains('=')
                            ? ModelCommand.SplitAssignment(
                                observe.Name,
                                text,
                                "write a column and what it observes, as in `--observe in_bed=I`"
                            )
                            : (text, text)
                    ),
            ],
            Where =
            [
                .. (parsed.GetValue(where) ?? []).Select(text =>
                    ModelCommand.SplitAssignment(
                        where.Name,
                        text,
                        "write a column and its text, as in `--where Country=Indonesia`"
                    )
                ),
            ],
            TimeColumn = parsed.GetValue(time),
            Start = parsed.GetValue(start) is { } date
                ? Calendar.Parse(date) ?? throw CliErrors.BadOption(start.Name, date, "write a date as 2020-03-31")
                : null,
            Window = (Limit(parsed, from), Limit(parsed, to)),
            Table = new TableOptions(OneOf(parsed, decimalMark), OneOf(parsed, dates), parsed.GetValue(sheet)),
        };
        var path = parsed.GetRequiredValue(File);
        return DataReader.Read(path, InputFile.Read(path, terminal), selection, model);
    }

    private static object? Limit(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text
            ? (object?)Calendar.Parse(text)
                ?? (text.Contains('/') ? null : Numbers.Parse(text))
                ?? throw CliErrors.BadOption(option.Name, text, "write a date as 2020-03-31, or a time")
            : null;

    private static string? OneOf(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is var text && (text is null || option.HelpName!.Split('|').Contains(text))
            ? text
            : throw CliErrors.BadOption(
                option.Name,
                text,
                $"choose {Prose.List(option.HelpName!.Split('|').Select(choice => $"`{choice}`"), "or")}"
            );
}
