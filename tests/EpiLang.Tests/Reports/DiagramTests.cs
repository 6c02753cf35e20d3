using System.Xml.Linq;
using EpiLang.Reports;

namespace EpiLang.Tests.Reports;

public class DiagramTests
{
    public static TheoryData<string> Models => [.. Repository.ModelNames];

    [Fact]
    public void The_SEIQRS_diagram_is_a_line_with_the_rates_of_the_paper()
    {
        var graph = new FlowGraph(Repository.Load("seiqrs"));
        Assert.Equal(["β*S*I/(1 + h*I^2)", "α*E", "γ*I", "ε*Q", "σ*R"], graph.Arrows.Select(arrow => $"{arrow.Rate}"));
        Assert.Equal(["μ*S", "μ*E", "(δ + μ)*I", "(δ + μ)*Q", "μ*R"], graph.Boxes.Select(box => $"{box.Death}"));
        Assert.Equal([false, true, true, true, false], graph.Boxes.Select(box => box.IsInfected));

        var band = new Band(graph, [0, 1, 2, 3, 4]);
        Assert.Equal([0, 2, 4, 6, 8], band.Boxes.Values.Select(box => box.Column));
        Assert.All(band.Stops, stop => Assert.Equal(0, stop.Y));
        Assert.Equal(4, Assert.Single(band.Overhead).From);
    }

    [Fact]
    public void Strata_are_collapsed()
    {
        var graph = new FlowGraph(Model.Parse(Stratified.Identical(40)));
        Assert.Equal(["S[a]", "E[a]", "I[a]", "R[a]"], graph.Boxes.Select(box => $"{box.Name}"));
        Assert.Equal(["m*S[a]", "", "m*I[a]", ""], graph.Boxes.Select(box => $"{box.Loop}"));
        Assert.Equal(3, graph.Arrows.Length);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Nothing_overlaps_in_a_model_of_ours(string name) => AssertTidy(Repository.Load(name));

    [Fact]
    public void Nothing_overlaps_in_random_networks()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            var count = random.Next(2, 9);
            string End() => random.Next(count + 1) is var i && i == count ? "0" : $"X{i}";

            var ends = Enumerable
                .Range(0, random.Next(1, 3 * count))
                .Select(_ => (From: End(), To: End()))
                .Where(flow => flow.From != flow.To);
            var flows = ends.Select(flow =>
                $"{flow.From} -> {flow.To} @ {(random.Next(3) == 0 ? "(a + b*X0)" : "a")}{(flow.From == "0" ? "" : " per capita")}"
            );
            var names = string.Join(", ", Enumerable.Range(0, count).Select(i => $"X{i} = 1"));
            AssertTidy(Model.Parse($"compartment {names}\nparam a = 1, b = 2\n{string.Join('\n', flows)}"));
        }
    }

    [ToolFact("dot")]
    public void Graphviz_reads_the_DOT_and_keeps_names_as_text()
    {
        using var scratch = new Scratch();
        scratch.Write("model.dot", Run.On(Hostile.Model, "diagram", "--format", "dot").Succeeded().Output);
        var svg = Tool.Run(scratch.Folder, "dot", "-Tsvg", "model.dot");
        var texts = XElement
            .Parse(svg[svg.IndexOf("<svg", StringComparison.Ordinal)..])
            .Descendants()
            .Where(each => each.Name.LocalName == "text");
        Assert.Contains("<b>&", string.Concat(texts.Select(text => text.Value)));
    }

    // No two labels or boxes overlap, no line passes through one, and all are on the sheet.
    private static void AssertTidy(Model model)
    {
        var drawing = new FlowDiagram(new FlowGraph(model)).Draw(Wording.Source);
        var boxes = drawing
            .Shapes.OfType<Outline>()
            .Where(outline => outline is { Fill: not null, Pen: not null })
            .Select(box => (From: box.Points[0], To: box.Points[2]));
        var areas = drawing
            .Shapes.OfType<Lettering>()
            .Where(label => label.Size == Ink.LabelSize)
            .Select(AreaOf)
            .Concat(boxes)
            .ToList();
        var lines = drawing.Shapes.OfType<Outline>().Where(outline => outline.Fill is null);
        var points = lines
            .SelectMany(line => line.Points.Zip(line.Points.Skip(1)))
            .SelectMany(piece => Enumerable.Range(0, 40).Select(i => piece.First + i / 40.0 * (piece.Second - piece.First)))
            .ToList();
        foreach (var (i, area) in areas.Index())
        {
            Assert.True(
                area.From.X >= 0 && area.From.Y >= 0 && area.To.X <= drawing.Width && area.To.Y <= drawing.Height,
                model.Structure.Source.Text
            );
            Assert.False(
                areas.Skip(i + 1).Any(other => Overlap(area, other)) || points.Exists(point => Overlap(area, (point, point))),
                model.Structure.Source.Text
            );
        }
    }

    private static (Point From, Point To) AreaOf(Lettering label)
    {
        var width = label.Size * TextRun.WidthOf(label.Text);
        var left = label.Anchor - new Point(label.Share * width, 0);
        return (left - new Point(0, 0.72 * label.Size), left + new Point(width, 0.25 * label.Size));
    }

    private static bool Overlap((Point From, Point To) a, (Point From, Point To) b) =>
        a.From.X + 0.5 < b.To.X && b.From.X + 0.5 < a.To.X && a.From.Y + 0.5 < b.To.Y && b.From.Y + 0.5 < a.To.Y;
}
