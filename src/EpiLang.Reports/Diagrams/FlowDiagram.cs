namespace EpiLang.Reports;

/// <summary>A model's flow diagram: its populations one above another, and then what the names on the arrows stand for.</summary>
internal sealed class FlowDiagram(FlowGraph graph) : IPicture
{
    private const double Border = 12;
    private const double BandGap = 16;
    private const double NarrowestKey = 420;

    public Drawing Draw(Wording wording)
    {
        var bands = Populations().Select(members => new Band(graph, members)).ToList();
        var painters = bands.ConvertAll(band => new BandPainter(graph, band));
        var (left, top, shapes) = (Border + painters.Max(painter => painter.Margin), Border, new List<Shape>());
        foreach (var painter in painters)
        {
            shapes.AddRange(painter.Paint(new Point(left, top - painter.Top)));
            top += painter.Bottom - painter.Top + BandGap;
        }

        var width = left + bands.Max(band => band.Width) + Border;
        Phrase[] events = graph.MovedByEvents is [_, ..] moved ? [wording.Say(Phrase.Of($"Events also change {moved}."))] : [];
        foreach (var line in Key(Math.Max(width - 2 * Border, NarrowestKey) / Ink.LabelSize).Concat(events))
        {
            shapes.Add(new Lettering(line, new Point(Border, top + 12), 0, Ink.LabelSize, Colour.Black));
            (top, width) = (top + Ink.LabelHeight, Math.Max(width, 2 * Border + Ink.LabelSize * TextRun.WidthOf(line)));
        }

        return new Drawing(width, top, [.. shapes]);
    }

    private IEnumerable<int[]> Populations()
    {
        var joined = graph.Arrows.SelectMany(arrow => new[] { (arrow.From, arrow.To), (arrow.To, arrow.From) }).ToHashSet();
        var components = Digraph.FromEdges(graph.Boxes.Length, (from, to) => joined.Contains((from, to))).StrongComponents();
        return components.Select(members => members.Order().ToArray()).OrderBy(members => members[0]);
    }

    // As many definitions on a line as fit.
    private List<Phrase> Key(double room)
    {
        var lines = new List<Phrase>();
        var all = new Display([.. graph.Definitions.Select(each => Phrase.Equation(each.Name, each.Value))]);

        // On one line, a fraction takes up to twice the room.
        var fitted = PageFitter
            .Fit([all], 0.8 * room, Wording.Source, letters: "guvw")
            .OfType<Display>()
            .SelectMany(display => display.Lines);
        foreach (var definition in fitted.SelectMany(line => Broken(line, room)))
        {
            if (
                lines.Count > 0
                && definition.Parts[0] is Formula
                && TextRun.WidthOf(lines[^1]) + TextRun.WidthOf(definition) + 1 <= room
            )
            {
                lines[^1] = Phrase.Join(new Words(",   "), lines[^1], definition);
            }
            else
            {
                lines.Add(definition);
            }
        }

        return lines;
    }

    private static List<Phrase> Broken(Phrase definition, double room)
    {
        var lines = new List<Phrase> { Phrase.Empty };
        foreach (var piece in LatexText.Unbreakable(definition.Parts).Select(parts => new Phrase([.. parts])))
        {
            if (piece.Parts[0] is Notation { IsBetweenTerms: true } && TextRun.WidthOf(lines[^1]) + TextRun.WidthOf(piece) > room)
            {
                lines.Add(Phrase.Empty);
            }

            lines[^1] = new Phrase([.. lines[^1].Parts, .. piece.Parts]);
        }

        return lines;
    }
}
