namespace EpiLang.Reports;

/// <summary>What <c>epic report</c> writes: the whole analysis, in the order of a paper, with its figures.</summary>
internal sealed class Report(ModelAnalysis analysis, SimulationOptions options, Func<Model, CompiledModel> compile)
{
    private readonly Model model = analysis.Model;

    /// <summary>Why a part of the document had to be left out.</summary>
    public List<Diagnostic> Warnings { get; } = [.. analysis.WhyNoR0];

    private bool IsWide => model.IsWide && analysis.Reproduction?.R0.Value is not null;

    // The parameter that R0 is most sensitive to. One with a range comes first, as the modeller means it to change.
    private Symbol? Lever =>
        analysis
            .Sensitivity.Where(index => index.OfR0.Index is { Value: < 0 or > 0 } or { Formula.IsZero: false })
            .SelectMany(index => model.Parameters.Where(each => each.Symbol == index.Parameter))
            .MinBy(parameter => parameter.Range is null ? 1 : 0)
            ?.Symbol;

    /// <param name="baseline">The model before any scenario.</param>
    /// <param name="inScenario">Gives the model in a scenario.</param>
    public List<Block> Document(Model baseline, Func<string, Model> inScenario)
    {
        var simulations = new SimulationSections(analysis, options, compile);
        return
        [
            ReproductionSections.Title(model),
            .. model.Description is null ? [] : new Block[] { new Paragraph(Phrase.From(model.Description)) },
            .. Section($"Summary", () => FindingSections.Sections(analysis)),
            .. new ModelSections(model).Sections(),
            .. IsWide
                ? Section($"The basic reproduction number", () => LargeSections.Basis(analysis.Reproduction!))
                : Mathematics(),
            .. Sensitivity(),
            .. Bifurcation(),
            .. Section($"Simulation", () => simulations.Simulation(Warnings)),
            .. model.Scenarios.IsEmpty ? [] : Section($"Scenarios", () => simulations.Scenarios(baseline, inScenario)),
            .. ReproductionSections.Notes(analysis.Notes),
        ];
    }

    private IEnumerable<Block> Mathematics() =>
        [
            .. Section($"Positivity and bounds", () => RegionSections.Sections(analysis)),
            .. analysis.Reproduction is { } found
                ? Section($"The basic reproduction number", () => DerivationSections.Steps(found))
                : [],
            .. Section($"Equilibria and their stability", () =>
                [.. AnalysisSections.Jacobian(model), .. EquilibriumSections.Sections(analysis)]
            ),
        ];

    private IEnumerable<Block> Sensitivity() =>
        [
            .. IsWide ? LargeSections.Sensitivity(analysis) : SensitivitySections.Sections(analysis),
            .. Tornadoes.Of(analysis.Sensitivity) is { } tornado
                ? new Block[] { new Illustration(tornado, $"The sensitivity indices of R0.") }
                : [],
            .. Lever is { } lever && analysis.HasValues && !model.IsLarge ? Attempt(() => Threshold(lever)) : [],
        ];

    private IEnumerable<Block> Threshold(Symbol lever) =>
        [
            new Illustration(
                ParameterPlots.Of(ThresholdSolver.Solve(analysis.Reproduction!, lever), compile),
                $"R0 against {lever}, with the other parameters at their values."
            ),
        ];

    private IEnumerable<Block> Bifurcation() =>
        [
            .. AnalysisSections.Bifurcation(analysis),
            .. analysis.Bifurcation?.Parameter is { } parameter && !IsWide ? Attempt(() => Branches(parameter)) : [],
        ];

    private IEnumerable<Block> Branches(Symbol parameter) =>
        Bifurcations.Along(model, parameter.Name) is { Branches.IsEmpty: false } diagram
            ? [new Illustration(ParameterPlots.Of(diagram), $"The equilibria along {parameter}. Unstable branches are dashed.")]
            : [];

    // The headings within a section go one level down.
    private List<Block> Section(FormattableString title, Func<IEnumerable<Block>> body) =>
        [new Heading(title), .. Attempt(body).Select(block => block is Heading heading ? heading with { Level = 3 } : block)];

    private List<Block> Attempt(Func<IEnumerable<Block>> part)
    {
        try
        {
            return [.. part()];
        }
        catch (ModelException exception)
        {
            Warnings.AddRange(exception.Diagnostics);
            return [new Paragraph($"A part is left out here: {Phrase.Marked(exception.Diagnostics[0].Message)}.")];
        }
    }
}
