namespace EpiLang.Reports;

/// <summary>What a model is: its diagram, names, values, equations and events.</summary>
internal sealed class ModelSections(Model model)
{
    // A name with more cells than this has one row in a table, with the range of its values.
    private const int MostCells = 4;

    private readonly ModelStructure structure = model.Structure;

    public IEnumerable<Block> Sections() =>
        [
            new Heading($"The model"),
            new Illustration(new FlowDiagram(new FlowGraph(model)), $"The flow diagram. Infected compartments are tinted."),
            .. Indices(),
            new Heading($"Compartments", level: 3),
            new Table(Table.Head($"name", $"meaning", $"initial value"), [.. Compartments()]).WithoutEmptyColumns(),
            .. Parameters(),
            new Heading($"Equations", level: 3),
            .. structure.IsStratified ? Rules() : [AnalysisSections.Equations(model)],
            .. Inputs(),
            .. Events(),
        ];

    // A value as it was written and, if that is no plain number, as one.
    private Phrase ValueOf(Expr? written)
    {
        var value = written is null ? null : model.ValueOf(written);
        var isPlain =
            written is Constant { Value: var number } && (number.DecimalPlaces() is not null || number.Denominator > 1000);
        return isPlain
            ? Phrase.From(value)
            : Phrase.Join(Notation.Equal, written, value is { } known ? new Figure(known, 6) : null);
    }

    private IEnumerable<Block> Indices() =>
        structure.Scope.Indices.Values.Select(index => new Paragraph(
            $"The index {Symbol.Named(index.Name)} runs over {index.Labels}."
        ));

    private IEnumerable<ImmutableArray<Phrase>> Compartments() =>
        model
            .Compartments.GroupBy(each => structure.Scope.FamilyOf(each.Symbol)!)
            .SelectMany(cells =>
                cells.Key.Size > MostCells
                    ? [Table.Row(Whole(cells.Key), cells.First().Description, Spread(cells.Select(each => each.Initial)))]
                    : cells.Select(each => Table.Row(each.Symbol, each.Description, ValueOf(each.Initial)))
            );

    private IEnumerable<Block> Parameters()
    {
        var rows = model
            .Parameters.GroupBy(each => structure.Scope.FamilyOf(each.Symbol)!)
            .SelectMany(cells =>
                cells.Key.Size > MostCells
                    ? [Table.Row(Whole(cells.Key), cells.First().Description, Spread(cells.Select(each => each.Value)), null)]
                    : cells.Select(each => Table.Row(each.Symbol, each.Description, ValueOf(each.Value), RangeOf(each.Range)))
            );
        var table = new Table(Table.Head($"name", $"meaning", $"value", $"range"), [.. rows]);
        return model.Parameters.IsEmpty ? [] : [new Heading($"Parameters", level: 3), table.WithoutEmptyColumns()];
    }

    private Expr Shown(Expr? expression) => expression?.WithLabels(model) ?? Expr.Zero;

    private static Expr Whole(Family family) => Element.Of(family.Symbol, family.OwnCounters());

    private Phrase? RangeOf(Interval? range) =>
        range is null ? null : Phrase.Of($"{ValueOf(range.Low)} to {ValueOf(range.High)}");

    private Phrase Spread(IEnumerable<Expr?> cells) =>
        cells.OfType<Expr>().Select(model.ValueOf).OfType<double>().Distinct().ToList() switch
        {
            [] => Phrase.Empty,
            [var only] => Phrase.From(only),
            var values => Phrase.Of($"{new Figure(values.Min(), 6)} to {new Figure(values.Max(), 6)}"),
        };

    // A stratified model is shown as it is written, since its cells may run to thousands.
    private IEnumerable<Block> Rules()
    {
        var flows = structure.Flows.Select(rule =>
            Table.Row(
                Phrase.Join(Notation.Arrow, Shown(rule.Source), Shown(rule.Target)),
                Shown(rule.Rate),
                Ranges(rule.Counters)
            )
        );
        ImmutableArray<Phrase> lines =
        [
            .. structure.Equations.Select(rule =>
                Phrase.Equation(DerivationSections.Derivative(Shown(rule.Cell)), Shown(rule.Value))
            ),
            .. structure.Lets.Select(let => Phrase.Equation(Element.Of(let.Family.Symbol, let.Counters), Shown(let.Body))),
        ];
        if (!structure.Flows.IsEmpty)
        {
            yield return new Paragraph($"Each compartment gains the flows that enter it, and loses those that leave it.");
            yield return new Table(Table.Head($"flow", $"rate", $"for"), [.. flows]).WithoutEmptyColumns();
        }

        if (!lines.IsEmpty)
        {
            yield return new Display(lines);
        }
    }

    private static Phrase Ranges(ImmutableArray<Counter> counters) =>
        Phrase.Commas(
            counters.Select(counter => Phrase.Join(Notation.AtMost, (double)counter.First, counter, (double)counter.Last))
        );

    private IEnumerable<Block> Inputs() =>
        model
            .Inputs.DistinctBy(input => structure.Scope.FamilyOf(input.Symbol))
            .Select(input => new Paragraph(
                $"{Whole(structure.Scope.FamilyOf(input.Symbol)!)} follows data from time {input.Series.Times[0]} to {input.Series.Times[^1]}."
            ));

    private IEnumerable<Block> Events() =>
        structure.Events.IsEmpty ? [] : [new Heading($"Events", level: 3), new Bullets([.. structure.Events.Select(Describe)])];

    private Phrase Describe(EventRule rule)
    {
        var changes = rule
            .Assignments.Select(each => Phrase.Of($"{Shown(each.Cell)} becomes {Shown(each.Value)}"))
            .Concat(rule.Moves.Select(Describe));
        var trigger = Shown(rule.Trigger);
        return rule switch
        {
            { Repeats: { To: { } last } times } => Phrase.Of(
                $"At intervals of {Shown(times.Period)} from time {trigger} to {Shown(last)}, {changes}."
            ),
            { Repeats: { } times } => Phrase.Of($"At intervals of {Shown(times.Period)} from time {trigger}, {changes}."),
            { IsTimed: true } => Phrase.Of($"At time {trigger}, {changes}."),
            _ => Phrase.Of($"Whenever {trigger} turns true, {changes}."),
        };
    }

    private Phrase Describe(MoveRule move)
    {
        var arrow = Phrase.Join(Notation.Arrow, Shown(move.Flow.Source), Shown(move.Flow.Target));
        var value = Shown(move.Flow.Rate);
        var words =
            move.IsShare ? Phrase.Of($"{arrow} moves a share {value}")
            : move.Flow.Source is null ? Phrase.Of($"{arrow} moves {value}")
            : Phrase.Of($"{arrow} moves up to {value}");
        ImmutableArray<Counter> loops = [.. move.Flow.Counters.Where(counter => counter.Count > 1)];
        return loops.IsEmpty ? words : Phrase.Of($"{words} for {Ranges(loops)}");
    }
}
