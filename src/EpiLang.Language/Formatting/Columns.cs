using System.Globalization;

namespace EpiLang.Language;

/// <summary>Lines up the rates of neighbouring flows, the descriptions of declarations, and comments after code.</summary>
internal static class Columns
{
    private const string Gap = "  ";

    // A longer line does not push its neighbours' columns out.
    private const int WidestHead = 60;
    private const int WidestCode = 80;

    public static IEnumerable<string> Align(List<ShapedLine> lines) => Runs(lines).SelectMany(AlignRun);

    // A comment on a line of its own does not end a run.
    private static IEnumerable<List<ShapedLine>> Runs(List<ShapedLine> lines)
    {
        var (run, leader) = (new List<ShapedLine>(), (ShapedLine?)null);
        foreach (var line in lines)
        {
            if (
                line == ShapedLine.Blank
                || (line.HasCode && leader is not null && (line.Kind, line.Indent) != (leader.Kind, leader.Indent))
            )
            {
                yield return run;
                (run, leader) = ([], null);
            }

            run.Add(line);
            leader ??= line.HasCode ? line : null;
        }

        yield return run;
    }

    private static IEnumerable<string> AlignRun(List<ShapedLine> run)
    {
        var code = Joined([.. run.Select(line => (line.Head, line.Tail))], WidestHead);
        var whole = Joined([.. code.Zip(run, (text, line) => (text, line.Comment))], WidestCode);
        return whole.Zip(run, (text, line) => new string(' ', line.Indent) + text);
    }

    private static List<string> Joined(List<(string Left, string Right)> rows, int widest)
    {
        var column = rows.Where(row => row.Right.Length > 0)
            .Select(row => Width(row.Left))
            .Where(width => width <= widest)
            .Append(0)
            .Max();
        return rows.ConvertAll(row =>
            row.Left.Length == 0 || row.Right.Length == 0
                ? row.Left + row.Right
                : row.Left + new string(' ', Math.Max(column - Width(row.Left), 0)) + Gap + row.Right
        );
    }

    private static int Width(string text) => new StringInfo(text).LengthInTextElements;
}
