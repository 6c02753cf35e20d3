namespace EpiLang.Reports;

/// <summary>What <c>epic analyze</c> prints: the conclusions, and then the working in the order of a paper.</summary>
internal sealed class AnalysisSections
{
    private const int MostJacobianRows = 40;

    private readonly ModelAnalysis analysis;
    private readonly Model model;
    private readonly ReproductionSections? reproduction;

    private AnalysisSections(ModelAnalysis analysis)
    {
        (this.analysis, model) = (analysis, analysis.Model);
        reproduction = analysis.Reproduction is { Derivation: { } derivation } found
            ? new ReproductionSections(found, new Abbreviations(derivation))
            : null;
    }

    public static List<Block> Document(ModelAnalysis analysis) =>
        analysis.Model.IsWide && analysis.Reproduction?.R0.Value is not null
            ? LargeSections.Document(analysis)
            : [ReproductionSections.Title(analysis.Model), .. new AnalysisSections(analysis).Sections()];

    public static Display Equations(Model model) =>
        new([
            .. model.State.Select(
                (compartment, i) =>
                    Phrase.Equation(DerivationSections.Derivative(compartment), DerivationSections.Gathered(model.Derivatives[i]))
            ),
            .. model.Lets.Select(let => Phrase.Equation(let.Symbol, let.Body)),
        ]);

    private IEnumerable<Block> Sections() =>
        [
            .. FindingSections.Sections(analysis),
            new Heading($"Equations"),
            Equations(model),
            .. RegionSections.Sections(analysis),
            .. Reproduction(),
            .. Jacobian(model),
            .. EquilibriumSections.Sections(analysis),
            .. SensitivitySections.Sections(analysis),
            .. Bifurcation(analysis),
            .. ReproductionSections.Notes(analysis.Notes),
        ];

    private IEnumerable<Block> Reproduction() =>
        reproduction is null
            ? []
            :
            [
                new Heading($"The basic reproduction number"),
                .. reproduction.Number(),
                .. reproduction.Meaning(),
                .. reproduction.Composition(),
                .. reproduction.Basis(),
            ];

    public static IEnumerable<Block> Jacobian(Model model) =>
        model.Compartments.Length > MostJacobianRows
            ? []
            :
            [
                new Heading($"Jacobian"),
                new MatrixBlock(
                    Notation.Letter("J"),
                    model.State,
                    ReadableJacobian.Of(model, keepsLets: true).Map(Inline (entry) => new Formula(entry))
                ),
            ];

    public static IEnumerable<Block> Bifurcation(ModelAnalysis analysis)
    {
        if (analysis.Bifurcation is not { } bifurcation)
        {
            return [];
        }

        var (a, b) = (Notation.Letter("a"), Notation.Letter("b"));
        var place = bifurcation.Parameter is { } parameter
            ? Phrase.Equation(parameter, null, bifurcation.At)
            : Phrase.Of($"{bifurcation.At} times the present rate of new infections");
        return
        [
            new Heading($"The bifurcation at {Notation.R0}{Notation.Equal}{Expr.One}"),
            new Paragraph(
                $"With the other parameters at these values, {Notation.R0} is 1 at {place}. The coefficients of Castillo-Chavez and Song (2004) there are"
            ),
            new Display([Phrase.Equation(a, null, bifurcation.A), Phrase.Equation(b, null, bifurcation.B)]),
            new Paragraph(Phrase.From(analysis.Findings.First(finding => finding.Claim == Claims.Bifurcation).Remark)),
        ];
    }
}
