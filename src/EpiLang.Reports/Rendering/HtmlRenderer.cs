using System.Net;

namespace EpiLang.Reports;

/// <summary>Lays a document out as HTML with MathML. A whole page holds its figures, style and font, and has no script.</summary>
internal sealed class HtmlRenderer(Wording wording)
{
    private const double Page = 42;
    private const double LongestUnbroken = 9;

    private int figures;

    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    /// <summary>A phrase with no <see cref="Sentence"/>. Each run of mathematics is split where a line may break.</summary>
    public static string Text(Phrase phrase, bool isDisplay = false)
    {
        var (text, parts) = ("", phrase.Parts);
        while (!parts.IsEmpty)
        {
            var run = parts.TakeWhile(part => part.IsMathematics).ToList();
            (var first, parts) = (parts[0], parts[System.Math.Max(1, run.Count)..]);

            // A browser would break a line between mathematics and the stop after it.
            var stop = run.Count > 0 && parts is [Words next, ..] ? string.Concat(next.Text.TakeWhile(".,;:)".Contains)) : "";
            parts = stop.Length == 0 ? parts : parts.SetItem(0, new Words(((Words)parts[0]).Text[stop.Length..]));
            text +=
                first is Words words ? Escape(words.Text)
                : first is Code code ? $"<code>{Escape(code.Text)}</code>"
                : Run(run, stop, isDisplay);
        }

        return text;
    }

    public string Whole(List<Block> document) =>
        $$"""
            <!DOCTYPE html>
            <html lang="{{wording.Language}}">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; font-src data:">
            <title>{{Escape(TerminalRenderer.Plain(wording.Say(document.OfType<Heading>().First().Text)))}}</title>
            <style>
            {{Assets.Text("document.css")}}</style>
            </head>
            <body>
            {{Part(document)}}
            <style>@font-face { font-family: "Latin Modern Math"; src: url(data:font/otf;base64,{{Convert.ToBase64String(
                Assets.Font
            )}}); }</style>
            </body>
            </html>

            """;

    public string Part(IEnumerable<Block> document) => string.Join("\n", PageFitter.Fit(document, Page, wording).Select(Render));

    private static string Run(List<Inline> run, string stop, bool isDisplay)
    {
        // As text, a number cannot be parted from a bracket before it.
        if (run is [Figure { Parts: var (mantissa, exponent) }])
        {
            return (exponent is null ? mantissa : $"{mantissa}&nbsp;×&nbsp;10<sup>{exponent}</sup>").Replace('-', '−') + stop;
        }

        var pieces = (run.Sum(Widths.Of) < LongestUnbroken ? [run] : LatexText.Unbreakable(run)).ConvertAll(piece =>
            Math(piece.Select(MathMl), isDisplay)
        );
        pieces[^1] = stop.Length == 0 ? pieces[^1] : $"""<span class="together">{pieces[^1]}{stop}</span>""";
        return string.Join("<wbr>", pieces);
    }

    // The empty element before a sign makes it an infix one, with space on both sides.
    private static string Math(IEnumerable<string> items, bool isDisplay) =>
        $"<math{(isDisplay ? " displaystyle=\"true\"" : "")}><mi></mi>{string.Concat(items)}</math>";

    private static string MathMl(Inline part) =>
        part switch
        {
            Formula formula => $"<mrow>{MathMlPrinter.Instance.Print(formula.Value)}</mrow>",
            Figure { Parts: (var mantissa, { } exponent) } => MathMlPrinter.Scientific(mantissa.Replace('-', '−'), exponent),
            Figure figure => $"<mn>{figure.Parts.Mantissa.Replace('-', '−')}</mn>",
            _ => ((Notation)part).MathMl,
        };

    private static string Element(string name, IEnumerable<string> children) => $"<{name}>{string.Concat(children)}</{name}>";

    private static string Line(Phrase line)
    {
        var left = PageFitter.LeftSide(line, Page);
        var sides = new[] { left, line.Parts[left.Length..] }.Select(side => Text(new Phrase(side), isDisplay: true));
        return string.Concat(sides.Select(side => $"<div>{side}</div>"));
    }

    private static string Render(Table table)
    {
        static string Row(IEnumerable<Phrase> cells, string kind) =>
            Element("tr", cells.Select(cell => Element(kind, [Text(cell, isDisplay: true)])));

        var head = table.Header.IsEmpty ? "" : Element("thead", [Row(table.Header, "th")]);
        var size = new TableLayout(table, Page).Scale is < 1 and var scale ? $" style=\"font-size: {(int)(100 * scale)}%\"" : "";
        return $"<table{size}>{head}{Element("tbody", table.Rows.Select(row => Row(row, "td")))}</table>";
    }

    private static string Render(MatrixBlock matrix)
    {
        var rows = Enumerable
            .Range(0, matrix.Labels.Length)
            .Select(i => Element("mtr", matrix.Entries.Row(i).Select(entry => Element("mtd", [MathMl(entry)]))));
        return $"""<math display="block">{matrix.Name.MathMl}<mo>=</mo><mrow><mo>(</mo>{Element("mtable", rows)}<mo>)</mo></mrow></math>""";
    }

    private string Render(Block block) =>
        block switch
        {
            Heading heading => Element($"h{heading.Level}", [Text(heading.Text)]),
            Paragraph paragraph => Element("p", [Text(paragraph.Text)]),
            Display display => $"""<div class="display">{string.Concat(display.Lines.Select(Line))}</div>""",
            Bullets bullets => Element("ul", bullets.Items.Select(item => Element("li", [Text(item)]))),
            Table table => Render(table),
            Artwork art => Render(art),
            _ => Render((MatrixBlock)block),
        };

    private string Render(Artwork art)
    {
        var caption = $"{Text(wording.Say(Phrase.Of($"Figure")))} {++figures}: {Text(art.Caption)}";
        return Element("figure", [SvgWriter.Write(art.Drawing), Element("figcaption", [caption])]);
    }
}
