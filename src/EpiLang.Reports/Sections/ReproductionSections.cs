namespace EpiLang.Reports;

/// <summary>The parts of a document that state R0 and what it was found from.</summary>
internal sealed class ReproductionSections(ReproductionAnalysis analysis, Abbreviations abbreviations)
{
    private const int MostRoutes = 40;
    private const int MostDefinitions = 8;

    private readonly NextGenerationDerivation derivation = analysis.Derivation!;

    public static Heading Title(Model model) =>
        model.ScenarioName is null
            ? new Heading($"{model.Name}", level: 1)
            : new Heading($"{model.Name}, scenario {model.ScenarioName}", level: 1);

    /// <summary>What <c>epic r0</c> prints: the conclusion first.</summary>
    public static List<Block> Document(ReproductionAnalysis analysis)
    {
        if (analysis.Model.IsWide && analysis.R0.Value is not null)
        {
            return LargeSections.Document(analysis);
        }

        var sections = new ReproductionSections(analysis, new Abbreviations(analysis.Derivation!));
        return
        [
            Title(analysis.Model),
            .. sections.Number(),
            .. sections.Meaning(),
            .. sections.Composition(),
            .. sections.Basis(),
            .. Notes(analysis.Remarks),
        ];
    }

    public IEnumerable<Block> Number()
    {
        var parts = analysis.Blocks.Select((_, i) => Shown(i)).ToList();
        var formula = derivation.R0 is null ? null : NextGenerationDerivation.Largest(parts.OfType<Expr>());
        return formula is null && analysis.R0.Value is null
            ? []
            :
            [
                new Display(Phrase.Equation(Notation.R0, formula, analysis.R0.Value)),
                .. abbreviations.Define(formula),
                .. Definitions(),
            ];
    }

    public static IEnumerable<Block> Caution(ReproductionAnalysis? analysis) =>
        analysis?.Caution is { } caution ? [new Paragraph(Phrase.From(caution))] : [];

    public static Paragraph Verdict(ReproductionAnalysis analysis) =>
        analysis.SideOfThreshold switch
        {
            null
                when NextGeneration.MissingValues(analysis.Model).Select(parameter => parameter.Symbol).ToList() is var missing =>
                missing.Count == 1
                    ? new Paragraph($"{Notation.R0} has no value until {missing} has one.")
                    : new Paragraph($"{Notation.R0} has no value until {missing} have one."),
            > 0 => new Paragraph($"{Notation.R0} is above 1, so a few cases can start an outbreak."),
            < 0 => new Paragraph($"{Notation.R0} is below 1, so a few cases die out."),
            _ => new Paragraph($"{Notation.R0} is 1, the threshold."),
        };

    public IEnumerable<Block> Meaning()
    {
        yield return Verdict(analysis);
        foreach (var caution in Caution(analysis))
        {
            yield return caution;
        }

        if (analysis.Blocks is [{ Period: > 1 } block])
        {
            var power = Notation.Typeset($"R0^{block.Period}", Symbol.Named("R0").Pow(block.Period));
            var radicand = derivation.Symbolic!.Roots[0]!.Radicand is { Size: <= 2 * Abbreviations.Comfortable } brief
                ? abbreviations.Shorten(brief)
                : null;
            yield return new Paragraph(
                $"A round of transmission takes {block.Period} generations, and {Notation.R0} is the mean for one. Some authors quote the whole round, which has the same threshold:"
            );
            yield return new Display(
                Phrase.Equation(power, radicand, analysis.R0.Value is { } r0 ? Math.Pow(r0, block.Period) : null)
            );
        }
    }

    /// <summary>The terms of a maximum, the routes of a sum, and the threshold where there is no formula.</summary>
    public IEnumerable<Block> Composition()
    {
        List<Block> blocks = [];
        if (analysis.Blocks.Length > 1)
        {
            var rows = analysis.Blocks.Select((block, i) => Table.Row(block.Entries, block.Number.Value, Shown(i)));
            blocks.Add(new Heading($"Separate cycles of transmission, of which {Notation.R0} is the largest"));
            blocks.Add(new Table(Table.Head($"entering", $"value", $"formula"), [.. rows]));
        }

        for (var i = 0; i < analysis.Blocks.Length; i++)
        {
            blocks.AddRange(
                analysis.Blocks[i].Shape == BlockShape.General
                    ? ThresholdConditionSections.Sections(analysis, i, abbreviations)
                    : Routes(i)
            );
        }

        return blocks;
    }

    public IEnumerable<Block> Basis() =>
        [
            new Heading($"Infection"),
            Choices(),
            new Heading($"Disease-free equilibrium"),
            DiseaseFree(),
            new Heading($"New infections and transitions"),
            .. Matrices(expression => expression),
        ];

    public static IEnumerable<Block> Notes(IEnumerable<Remark> notes) =>
        notes.Any() ? [new Heading($"Notes"), new Bullets([.. notes.Select(Phrase.From)])] : [];

    public Table Choices() =>
        new(
            [],
            [
                Table.Row(Phrase.Of($"Infected compartments"), Phrase.Commas(analysis.Infected)),
                Table.Row(
                    Phrase.Of($"New infections"),
                    Phrase.Commas(analysis.NewInfections.DistinctBy(flow => flow.Arrow).Select(Arrow))
                ),
            ]
        );

    public Display DiseaseFree()
    {
        var empty = analysis.DiseaseFree.Where(level => level.Level.Formula == Expr.Zero).ToList();
        var lines = analysis
            .DiseaseFree.Except(empty)
            .Select(level =>
                level.Level is (null, null)
                    ? Phrase.Of($"{level.Compartment} has no settled value")
                    : Phrase.Equation(level.Compartment, level.Level.Formula, level.Level.Value)
            );
        var zeros = empty
            .Chunk(12)
            .Select(some => Phrase.Join(Notation.Equal, [.. some.Select(level => level.Compartment), Expr.Zero]));
        return new Display([.. lines, .. zeros]);
    }

    public IEnumerable<Block> Matrices(Func<Expr, Expr> shorten)
    {
        var (f, v) = (derivation.Linear.F.Map(shorten), derivation.Linear.V.Map(shorten));
        return
        [
            Matrix(Notation.Letter("F"), f),
            Matrix(Notation.Letter("V"), v),
            .. abbreviations.Define(f.Entries.Concat(v.Entries)),
        ];
    }

    public MatrixBlock Matrix(Notation name, Matrix<Expr> entries) =>
        new(name, analysis.Infected, entries.Map(Inline (entry) => new Formula(entry)));

    /// <summary>The formula of one block, as short as names can make it.</summary>
    public Expr? Shown(int block) =>
        derivation.Symbolic?.Roots[block] switch
        {
            null => null,
            { Quadratic: { } k, Formula.Size: > 2 * Abbreviations.Comfortable } root when analysis.Blocks.Length == 1 =>
                PerronRoot.LargerEigenvalue(abbreviations.NameEntries(k)).Root(root.Period),
            var root => abbreviations.Shorten(root.Formula),
        };

    private static Phrase Arrow(Flow flow) => Phrase.Join(Notation.Arrow, flow.Source ?? Expr.Zero, flow.Target ?? Expr.Zero);

    private IEnumerable<Block> Definitions()
    {
        var relations = analysis.Model.Values.Relations;
        var used = analysis
            .R0.Formula?.Symbols.Where(relations.ContainsKey)
            .Select(symbol => Phrase.Equation(symbol, relations[symbol]))
            .ToList();
        return used is { Count: > 0 and <= MostDefinitions } ? [new Paragraph($"The model defines {used}.")] : [];
    }

    private IEnumerable<Block> Routes(int index)
    {
        var block = analysis.Blocks[index];
        if (block.Routes.Length is < 2 or > MostRoutes)
        {
            return [];
        }

        var formulas = derivation.Symbolic!.Roots[index]!
            .Routes!.ByRoute()
            .Select(route => abbreviations.Shorten(route.ToExpr()))
            .ToList();
        var rows = block.Routes.Select((route, i) =>
            Table.Row(
                route.Via.Select(Phrase.From).Aggregate((earlier, later) => Phrase.Of($"{earlier} then {later}")),
                route.Share is { } share ? FormattableString.Invariant($"{100 * share:F1}%") : null,
                route.Contribution.Value is { } value ? new Figure(value, 6) : null,
                formulas[i].Size <= 4 * Abbreviations.Comfortable ? formulas[i] : null
            )
        );
        var heading =
            analysis.Blocks.Length == 1
                ? new Heading($"Routes of transmission")
                : new Heading($"Routes of transmission into {block.Entries}");
        return
        [
            heading,
            new Table(Table.Head($"from", $"share", $"value", $"formula"), [.. rows]),
            .. abbreviations.Define(formulas),
        ];
    }
}
