using System.Text;

namespace EpiLang.Reports;

/// <summary>Writes a flow diagram for Graphviz to lay out. Nodes are numbered, so that names appear only in escaped labels.</summary>
internal static class DotWriter
{
    private const string Faint = "color=gray40, fontcolor=gray40, penwidth=0.7";

    public static string Write(FlowGraph graph)
    {
        var key = graph.Definitions.Select(each => Markup(Phrase.Equation(each.Name, each.Value)) + """<br align="left"/>""");
        string[] lines =
        [
            "rankdir=LR;",
            "node [shape=box, style=filled, fillcolor=white, fontsize=16];",
            "edge [fontsize=12, arrowsize=0.7];",
            .. graph.Definitions.IsEmpty ? [] : new[] { $"label=<{string.Concat(key)}>;", "labeljust=l;" },
            .. graph.Boxes.SelectMany(LinesOf),
            .. graph.Arrows.Select(arrow => $"n{arrow.From} -> n{arrow.To} [{Label(arrow.Rate)}];"),
        ];
        return $"digraph flows {{\n{string.Concat(lines.Select(line => $"  {line}\n"))}}}\n";
    }

    private static IEnumerable<string> LinesOf(Box box, int i)
    {
        yield return $"n{i} [{Label(box.Name)}{(box.IsInfected ? ", fillcolor=\"#fbddc7\"" : "")}];";
        if (box.Birth is { } birth)
        {
            yield return $"birth{i} {Outside(birth)}; birth{i} -> n{i} [{Faint}];";
        }

        if (box.Death is { } death)
        {
            yield return $"{{ rank=same; death{i} {Outside(death)}; n{i} -> death{i} [{Faint}]; }}";
        }

        if (box.Loop is { } loop)
        {
            yield return $"n{i} -> n{i} [{Label(loop)}];";
        }
    }

    private static string Outside(Expr rate) => $"[shape=plain, {Label(rate)}, fontsize=12, fontcolor=gray40]";

    private static string Label(Expr formula) => $"label=<{Markup(Phrase.From(formula))}>";

    private static string Markup(Phrase phrase)
    {
        var markup = new StringBuilder();
        foreach (var run in TextRun.Of(phrase))
        {
            // Graphviz reads \N and the like even in this kind of label.
            var text = HtmlRenderer.Escape(run.Text).Replace(@"\", @"\\");
            text = run.IsItalic ? $"<i>{text}</i>" : text;
            markup.Append(
                run.Level == 0 ? text
                : run.Level < 0 ? $"<sub>{text}</sub>"
                : $"<sup>{text}</sup>"
            );
        }

        return markup.ToString();
    }
}
