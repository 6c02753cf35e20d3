namespace EpiLang.Reports;

/// <summary>The derivation of R0, step by step, as a thesis would set it out.</summary>
internal sealed class DerivationSections
{
    private static readonly Notation InverseOfV = new("V⁻¹", "V^{-1}", "<msup><mi>V</mi><mn>−1</mn></msup>");
    private static readonly Notation Product = new("F·V⁻¹", "F V^{-1}", "<mi>F</mi>" + InverseOfV.MathMl);

    private readonly ReproductionAnalysis analysis;
    private readonly NextGenerationDerivation derivation;
    private readonly Abbreviations abbreviations;
    private readonly ReproductionSections sections;

    private DerivationSections(ReproductionAnalysis analysis)
    {
        (this.analysis, derivation) = (analysis, analysis.Derivation!);
        abbreviations = new Abbreviations(derivation, namesEveryExitRate: analysis.Infected.Length > 1);
        sections = new ReproductionSections(analysis, abbreviations);
    }

    public static List<Block> Document(ReproductionAnalysis analysis) =>
        [ReproductionSections.Title(analysis.Model), .. Steps(analysis), .. ReproductionSections.Notes(analysis.Remarks)];

    /// <summary>The numbered steps alone.</summary>
    public static IEnumerable<Block> Steps(ReproductionAnalysis analysis) => new DerivationSections(analysis).Steps();

    public static Notation Derivative(Expr compartment) =>
        new(
            $"d{compartment}/dt",
            $@"\frac{{d{compartment.ToLatex()}}}{{dt}}",
            $"<mfrac><mrow><mi>d</mi>{MathMlPrinter.Instance.Print(compartment)}</mrow><mrow><mi>d</mi><mi>t</mi></mrow></mfrac>"
        );

    /// <summary>A rate of change with the terms in one compartment gathered, as in <c>α*E - (γ + μ)*I</c>.</summary>
    public static Expr Gathered(Expr rate) =>
        Expr.Add(
            rate.Terms.GroupBy(term => Expr.Multiply(term.Factors.Where(factor => factor.Rank >= Ranks.Let)))
                .SelectMany(like =>
                    like.GroupBy(term => term.Coefficient.Sign)
                        .Select(side => side.Key * Expr.Add(side.Select(term => side.Key * term / like.Key)) * like.Key)
                )
        );

    private IEnumerable<Block> Steps() =>
        [
            new Heading($"1. The infected subsystem"),
            .. Subsystem(),
            new Heading($"2. The disease-free equilibrium"),
            new Paragraph($"With {analysis.Infected} at zero, the other compartments settle at"),
            sections.DiseaseFree(),
            new Heading($"3. The matrices F and V"),
            new Paragraph(
                $"Differentiating the new infections and the transitions by {analysis.Infected}, at that equilibrium, gives"
            ),
            .. sections.Matrices(abbreviations.Shorten),
            new Heading($"4. The next-generation matrix"),
            .. Products(),
            new Heading($"5. Its spectral radius"),
            .. Eigenvalue(),
            .. sections.Meaning(),
            .. sections.Composition(),
        ];

    private IEnumerable<Block> Subsystem()
    {
        var rates = analysis.Infected.Select(compartment => derivation.Frozen.Derivatives[compartment.Index()]).ToList();
        return
        [
            new Paragraph($"The infected compartments are {analysis.Infected}. Their equations are"),
            new Display([
                .. analysis.Infected.Select((compartment, i) => Phrase.Equation(Derivative(compartment), Gathered(rates[i]))),
            ]),
            new Paragraph(
                $"Each is the rate of new infections, {Script("F")}, less the net rate of all other transitions, {Script("V")}:"
            ),
            new Display([
                .. analysis.Infected.SelectMany(
                    IEnumerable<Phrase> (compartment) =>
                        [
                            Phrase.Equation(Script("F", compartment), analysis.Structure.InfectionsInto(compartment)),
                            Phrase.Equation(Script("V", compartment), Gathered(analysis.Structure.TransitionsOutOf(compartment))),
                        ]
                ),
            ]),
        ];
    }

    private static Notation Script(string letter, Symbol? compartment = null)
    {
        var (text, latex) = (letter == "F" ? "ℱ" : "𝒱", $@"\mathcal{{{letter}}}");
        return compartment is null
            ? new Notation(text, latex, $"<mi>{text}</mi>")
            : new Notation(
                $"{text}[{compartment}]",
                $"{latex}_{{{compartment.ToLatex()}}}",
                $"<msub><mi>{text}</mi>{MathMlPrinter.Instance.Print(compartment)}</msub>"
            );
    }

    private IEnumerable<Block> Products()
    {
        if (derivation.FullMatrices is not { } full)
        {
            return
            [
                new Paragraph(
                    $"{InverseOfV} is not written out: it is too large, or a compartment that does not transmit has no exit."
                ),
            ];
        }

        var inverse = full.InverseOfV.Map(abbreviations.Shorten);
        var product = full.NextGeneration.Map(abbreviations.Shorten);
        return
        [
            new Paragraph($"Each column of {InverseOfV} is the time that a case starting in one compartment spends in each:"),
            sections.Matrix(InverseOfV, inverse),
            new Paragraph($"Each column of {Product} is the number of new infections that this case causes:"),
            sections.Matrix(Product, product),
            .. abbreviations.Define(inverse.Entries.Concat(product.Entries)),
        ];
    }

    private List<Block> Eigenvalue()
    {
        var entries = derivation.Numeric.Entries.Select(i => analysis.Infected[i]).ToList();
        List<Phrase> reasons =
        [
            Phrase.Of($"Only the rows and columns of {entries} bear on the non-zero eigenvalues of {Product}."),
        ];
        if (analysis.Blocks.Length > 1)
        {
            reasons.Add(
                Phrase.Of(
                    $"They split into {analysis.Blocks.Length} irreducible blocks, and {Notation.R0} is the largest of their radii."
                )
            );
        }

        reasons.AddRange(analysis.Blocks.Select(Reason));
        List<Block> blocks =
        [
            new Paragraph(Phrase.Join(new Words(" "), entries.Count == 0 ? [] : reasons)),
            .. sections.Number(),
        ];
        if (derivation.R0 is { Size: <= 2 * Abbreviations.Comfortable } whole && abbreviations.Shorten(whole) != whole)
        {
            blocks.AddRange([new Paragraph($"In full,"), new Display(Phrase.Equation(Notation.R0, whole))]);
        }

        return blocks;
    }

    private static Phrase Reason(TransmissionBlock block)
    {
        var subject =
            block.Period == 1
                ? Phrase.Of($"The block of {block.Entries}")
                : Phrase.Of(
                    $"Infection passes round {block.Entries} in {block.Period} generations, so the radius is a root of that of the block's power {block.Period}. On the smallest class, that power"
                );
        return block.Shape switch
        {
            BlockShape.OneEntry => Phrase.Of($"{subject} is a single entry, which is its eigenvalue."),
            BlockShape.RankOne => Phrase.Of($"{subject} has rank one, so its only non-zero eigenvalue is its trace."),
            BlockShape.EqualSums => Phrase.Of($"{subject} has equal row or column sums, and that sum is its largest eigenvalue."),
            BlockShape.TwoByTwo => Phrase.Of($"{subject} is 2×2, so the quadratic formula gives its larger eigenvalue."),
            BlockShape.RankTwo => Phrase.Of($"{subject} has rank two, so the quadratic formula gives its largest eigenvalue."),
            _ => Phrase.Of($"{subject} has its largest eigenvalue computed numerically."),
        };
    }
}
