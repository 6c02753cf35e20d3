using static System.FormattableString;
using static EpiLang.Reports.LatexText;

namespace EpiLang.Reports;

/// <summary>Lays a document out in LaTeX: as a whole file, or as a part to paste that needs only the amsmath package.</summary>
internal sealed class LatexRenderer
{
    // The widths of a line in ems: in LaTeX's standard article, and with our own margins.
    private const double StandardPage = 34;
    private const double OwnPage = 42;
    private const double OwnPagePoints = 465;
    private const int MostRowsKeptTogether = 10;

    private readonly bool isWhole;

    private LatexRenderer(bool isWhole) => this.isWhole = isWhole;

    private double Page => isWhole ? OwnPage : StandardPage;

    public static string Part(IEnumerable<Block> document) =>
        "% Needs \\usepackage{amsmath}.\n" + new LatexRenderer(isWhole: false).Body(document, Wording.Source);

    public static string Whole(IEnumerable<Block> document, Wording wording) =>
        $$"""
            \documentclass[11pt,a4paper]{article}
            \usepackage[margin=23mm]{geometry}
            \usepackage{amsmath,array,longtable,tikz}
            \renewcommand\figurename{ {{Of(wording.Say(Phrase.Of($"Figure")))}}\unskip}
            \makeatletter
            \newenvironment{illustration}
              {\par\medskip\begin{minipage}{\linewidth}\centering\def\@captype{figure}%
              }{\end{minipage}\par\medskip}
            \makeatother
            \setlength{\parindent}{0pt}\setlength{\parskip}{5pt}
            \renewcommand\labelitemi{$\bullet$}
            \allowdisplaybreaks\raggedright\raggedbottom
            \begin{document}

            {{new LatexRenderer(isWhole: true).Body(document, wording)}}
            \end{document}

            """;

    private string Body(IEnumerable<Block> document, Wording wording) =>
        string.Join("\n", PageFitter.Fit(document, Page, wording).Select(block => Render(block) + "\n"));

    private string Render(Block block) =>
        block switch
        {
            Heading heading => Render(heading),
            Paragraph paragraph => Of(paragraph.Text),
            Display display => Environment("align*", Aligned(display, Page)),
            Bullets bullets => Environment("itemize", string.Join("\n", bullets.Items.Select(item => $@"\item {{}}{Of(item)}"))),
            Table table => Render(table),
            Artwork art => Environment(
                "illustration",
                $"{TikzWriter.Write(art.Drawing, OwnPagePoints)}\\caption{{{Of(art.Caption)}}}"
            ),
            _ => $"\\[\n{Matrix((MatrixBlock)block)}\n\\]",
        };

    private string Render(Heading heading) =>
        (isWhole, heading.Level) switch
        {
            (true, 1) => Environment("center", $@"\LARGE {Of(heading.Text)}"),
            (true, 2) => $@"\section{{{Of(heading.Text)}}}",
            (false, 1) => $@"\section*{{{Of(heading.Text)}}}",
            _ => $@"\subsection*{{{Of(heading.Text)}}}",
        };

    private string Render(Table table)
    {
        var layout = new TableLayout(table, Page);
        var ragged = isWhole ? @">{\raggedright\arraybackslash}" : "";
        var isLong = isWhole && table.Rows.Length > MostRowsKeptTogether && layout.Scale == 1;
        var columns = layout.Fitted.Select(
            (width, j) => width < layout.Natural[j] ? Invariant($"{ragged}p{{{width:0.0}em}}") : "l"
        );
        var header = table.Header.IsEmpty
            ? ""
            : Row(table.Header) + "\n\\hline\\noalign{\\smallskip}\n" + (isLong ? "\\endhead\n" : "");
        var (body, format) = (header + string.Join("\n", table.Rows.Select(Row)), $"{{{string.Concat(columns)}}}");
        var tabular = Environment(isLong ? "longtable" : "tabular", body, format);
        return isLong ? tabular
            : layout.Scale == 1 ? Environment("center", tabular)
            : isWhole ? Environment("center", Invariant($@"\scalebox{{{0.98 * layout.Scale:0.00}}}{{{tabular}}}"))
            : Environment("center", "\\footnotesize\n" + tabular);

        static string Row(ImmutableArray<Phrase> cells) => string.Join(" & ", cells.Select(InCell)) + @" \\ \noalign{\smallskip}";

        static string InCell(Phrase cell) => Of(cell).Replace(@"\frac", @"\dfrac");
    }
}
