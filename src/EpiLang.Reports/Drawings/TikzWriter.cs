using System.Text;
using static System.FormattableString;

namespace EpiLang.Reports;

/// <summary>Writes a drawing as a <c>tikzpicture</c>, with its labels set by LaTeX. It needs the tikz and amsmath packages.</summary>
internal sealed class TikzWriter(double scale)
{
    private const double PointsPerPixel = 0.7;
    private const double TallestPoints = 620;

    /// <param name="drawing">The drawing.</param>
    /// <param name="widest">The most points that it may take across; a wider one is scaled down.</param>
    public static string Write(Drawing drawing, double widest)
    {
        var scale = Math.Min(PointsPerPixel, Math.Min(widest / drawing.Width, TallestPoints / drawing.Height));
        var writer = new TikzWriter(scale);
        var text = new StringBuilder(
            Invariant($@"\begin{{tikzpicture}}[x={scale:0.####}pt, y=-{scale:0.####}pt, line join=round, inner sep=0]")
        );
        text.Append("\n\\useasboundingbox (0,0) rectangle ").Append(At(new Point(drawing.Width, drawing.Height))).Append(";\n");
        foreach (var shape in drawing.Shapes)
        {
            text.Append(writer.Command(shape)).Append(";\n");
        }

        return text.Append("\\end{tikzpicture}\n").ToString();
    }

    private static string At(Point point) => Invariant($"({point.X:0.#},{point.Y:0.#})");

    private static string Path(Outline outline) =>
        string.Join(" --\n  ", outline.Points.Select(At).Chunk(8).Select(line => string.Join(" -- ", line)));

    private static string Paint(string key, Colour colour) =>
        Invariant($"{key}={{rgb,255:red,{colour.Parts.Red};green,{colour.Parts.Green};blue,{colour.Parts.Blue}}}")
        + (colour.Opacity < 1 ? Invariant($", {key} opacity={colour.Opacity:0.##}") : "");

    private string Length(double pixels) => Invariant($"{pixels * scale:0.##}pt");

    private string Command(Shape shape) =>
        shape switch
        {
            Outline outline =>
                $@"\path[{Style(outline.Pen, outline.Fill)}] {Path(outline)}{(outline.Fill is null ? "" : " -- cycle")}",
            Disc disc => $@"\path[{Style(disc.Pen, disc.Fill)}] {At(disc.Centre)} circle ({Length(disc.Radius)})",
            _ => Node((Lettering)shape),
        };

    private string Style(Pen? pen, Colour? fill)
    {
        var dashes = pen?.Dashes?.Select((length, i) => $"{(i % 2 == 0 ? "on" : "off")} {Length(length)}");
        string?[] options =
        [
            pen is null ? null : $"{Paint("draw", pen.Colour)}, line width={Length(pen.Width)}",
            dashes is null ? null : $"dash pattern={string.Join(' ', dashes)}",
            fill is null ? null : Paint("fill", fill),
        ];
        return string.Join(", ", options.OfType<string>());
    }

    // Labels are scaled, as the standard fonts come in a few sizes only.
    private string Node(Lettering label)
    {
        var anchor =
            label.Share == 0 ? "base west"
            : label.Share == 1 ? "base east"
            : "base";
        var options = Invariant(
            $@"anchor={anchor}, font=\fontsize{{10}}{{12}}\selectfont, scale={label.Size * scale / 10:0.###}"
        );
        var turn = label.Angle == 0 ? "" : Invariant($", rotate={-label.Angle:0.#}");
        var text = string.Concat(label.Text.Parts.Select(Text));
        return $@"\node[{options}{turn}, {Paint("text", label.Colour)}] at {At(label.Anchor)} {{{text}}}";
    }

    // A formula is on one line, as in the other formats, since that is what the layout left room for.
    private static string Text(Inline part) =>
        part switch
        {
            Formula formula => $"${LatexPrinter.OnOneLine.Print(formula.Value)}$",
            Figure { Parts: ("1", { } exponent) } => $"$10^{{{exponent}}}$",
            Notation { IsRelation: true } relation => $"${{}}{relation.Latex}{{}}$",
            _ => LatexText.Of(Phrase.From(part)),
        };
}
