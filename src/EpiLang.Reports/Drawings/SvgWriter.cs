using System.Text;
using static System.FormattableString;

namespace EpiLang.Reports;

/// <summary>Writes a drawing as an <c>svg</c> element. Its text stays text, and it has no ids, so several can share a page.</summary>
internal static class SvgWriter
{
    private const string Fonts = "'Latin Modern Roman', Cambria, 'Times New Roman', 'Liberation Serif', serif";

    public static string Write(Drawing drawing)
    {
        var (width, height) = (Math.Ceiling(drawing.Width), Math.Ceiling(drawing.Height));
        var svg = new StringBuilder("""<svg xmlns="http://www.w3.org/2000/svg" """);
        svg.Append(Invariant($"""width="{width}" height="{height}" viewBox="0 0 {width} {height}" """));
        svg.Append(Invariant($"""font-family="{Fonts}" stroke-linejoin="round">""")).Append('\n');
        svg.Append("""<rect width="100%" height="100%" fill="#ffffff"/>""").Append('\n');
        foreach (var shape in drawing.Shapes)
        {
            svg.Append(Element(shape)).Append('\n');
        }

        return svg.Append("</svg>\n").ToString();
    }

    private static string Element(Shape shape) =>
        shape switch
        {
            Outline { Fill: null } line => $"""<polyline points="{Points(line)}"{Style(line.Pen, null)}/>""",

            // Smoothed edges would show as seams between the cells of a map.
            Outline { Pen: null, Points.Length: 4 } cell =>
                $"""<polygon points="{Points(cell)}"{Style(null, cell.Fill)} shape-rendering="crispEdges"/>""",
            Outline area => $"""<polygon points="{Points(area)}"{Style(area.Pen, area.Fill)}/>""",
            Disc { Centre: var (x, y) } disc => Invariant(
                $"""<circle cx="{x:0.##}" cy="{y:0.##}" r="{disc.Radius:0.##}"{Style(disc.Pen, disc.Fill)}/>"""
            ),
            _ => Text((Lettering)shape),
        };

    private static string Points(Outline outline) =>
        string.Join(' ', outline.Points.Select(point => Invariant($"{point.X:0.##},{point.Y:0.##}")));

    private static string Style(Pen? pen, Colour? fill)
    {
        var dashes = pen?.Dashes is { } lengths
            ? $" stroke-dasharray=\"{string.Join(' ', lengths.Select(each => Invariant($"{each:0.#}")))}\""
            : "";
        var stroke = pen is null ? "" : Paint("stroke", pen.Colour) + Invariant($" stroke-width=\"{pen.Width:0.##}\"") + dashes;
        return (fill is null ? " fill=\"none\"" : Paint("fill", fill)) + stroke;
    }

    private static string Paint(string attribute, Colour colour) =>
        Invariant($" {attribute}=\"#{colour.Rgb:x6}\"")
        + (colour.Opacity < 1 ? Invariant($" {attribute}-opacity=\"{colour.Opacity:0.##}\"") : "");

    private static string Text(Lettering label)
    {
        var ((x, y), anchor) = (
            label.Anchor,
            label.Share == 0 ? "start"
            : label.Share == 1 ? "end"
            : "middle"
        );
        var text = new StringBuilder(
            Invariant($"""<text x="{x:0.##}" y="{y:0.##}" font-size="{label.Size:0.#}" text-anchor="{anchor}" """)
        );
        text.Append(label.Angle == 0 ? "" : Invariant($"""transform="rotate({label.Angle:0.#} {x:0.##} {y:0.##})" """));
        text.Append("xml:space=\"preserve\"").Append(Paint("fill", label.Colour)).Append('>');
        var shift = 0.0;
        foreach (var run in TextRun.Of(label.Text))
        {
            var style =
                (run.IsItalic ? " font-style=\"italic\"" : "")
                + (run.Level == 0 ? "" : Invariant($" font-size=\"{run.Scale * label.Size:0.#}\""))
                + (run.Shift == shift ? "" : Invariant($" dy=\"{(run.Shift - shift) * label.Size:0.##}\""));
            text.Append(
                style.Length == 0 ? HtmlRenderer.Escape(run.Text) : $"<tspan{style}>{HtmlRenderer.Escape(run.Text)}</tspan>"
            );
            shift = run.Shift;
        }

        return text.Append("</text>").ToString();
    }
}
