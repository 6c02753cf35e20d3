namespace EpiLang.Reports;

/// <summary>A model's own run, its phase portrait, and its scenarios side by side.</summary>
internal sealed class SimulationSections(ModelAnalysis analysis, SimulationOptions options, Func<Model, CompiledModel> compile)
{
    private const int MostChanges = 10;

    private readonly Model model = analysis.Model;

    /// <summary>What the model's own values are called beside its scenarios.</summary>
    public static Phrase Baseline => Phrase.Of($"baseline");

    /// <param name="warnings">Gets what the run shows that its reader should know.</param>
    public IEnumerable<Block> Simulation(List<Diagnostic> warnings)
    {
        var course = Course.Of(model, options, compile);
        warnings.AddRange(course.Warnings);
        return [new Illustration(CoursePlots.Of(model, course), $"The solution from the initial values."), .. Portrait()];
    }

    /// <param name="baseline">The model before any scenario.</param>
    /// <param name="inScenario">Gives the model in a scenario.</param>
    public IEnumerable<Block> Scenarios(Model baseline, Func<string, Model> inScenario)
    {
        var output = analysis.Reproduction is { } reproduction ? Infected.Total(reproduction) : Course.Overview(model);
        List<Case> cases =
        [
            Run(Baseline, Phrase.Empty, baseline, output),
            .. model.Scenarios.Select(each => Run(Phrase.From(each.Name), Changes(each), inScenario(each.Name), output)),
        ];
        var rows = cases.Select(each => Table.Row([each.Name, each.Changes, each.R0, .. each.Summary]));
        var runs = cases.Where(each => each.Course is not null).Select(each => (each.Name, each.Course!)).ToList();
        var table = new Table(Table.Head($"scenario", $"changes", $"R0", $"peak", $"peak time", $"at the end"), [.. rows]);
        return
        [
            .. analysis.Reproduction is null
                ? []
                : new Block[]
                {
                    new Paragraph(
                        $"The peak and the final value are those of {Phrase.Typed(output!)}, over the span of the run."
                    ),
                },
            table.WithoutEmptyColumns(),
            .. runs.Count < 2
                ? []
                : new Block[] { new Illustration(CoursePlots.Compared(model, runs), $"The scenarios compared.") },
        ];
    }

    private IEnumerable<Block> Portrait()
    {
        if (
            analysis.Reproduction is not { NewInfections: [var first, ..] } reproduction
            || model.Structure.IsStratified
            || first.Source is null
        )
        {
            return [];
        }

        var driver = model
            .Expand(first.Rate)
            .Compartments()
            .LastOrDefault(each => reproduction.Structure.NewInfections[0].Drivers.Contains(each));
        var portrait = PhasePortrait.Of(model, options with { Outputs = $"{first.Source}, {driver ?? first.Target}" }, compile);
        return model.State.Length > 2
            ? [new Illustration(PhasePlots.Of(model, portrait), $"The phase portrait, projected on two compartments.")]
            : [new Illustration(PhasePlots.Of(model, portrait), $"The phase portrait.")];
    }

    private static Phrase Changes(Scenario scenario)
    {
        var settings = scenario
            .Settings.Select(each =>
                Phrase.Equation(
                    each.Target,
                    each.Value is Constant ? null : each.Value,
                    each.Value is Constant ? each.Value.ToDouble() : null
                )
            )
            .ToList();
        var changes =
            settings.Count <= MostChanges
                ? Phrase.Commas(settings)
                : Phrase.Of($"{Phrase.Commas(settings[..MostChanges])} and {settings.Count - MostChanges} more");
        return Phrase.Join(new Words(": "), scenario.Description, changes);
    }

    // A scenario may lack a value that another gives, so each stands or falls alone.
    private Case Run(Phrase name, Phrase changes, Model values, string? output)
    {
        var r0 = NextGeneration.Numerically(values, [])?.R0.Value is { } number ? new Figure(number, 6) : null;
        try
        {
            return new Case(
                name,
                changes,
                r0,
                Course.Of(values, options with { Outputs = output }, compile),
                Summary(values, output)
            );
        }
        catch (ModelException exception)
        {
            return new Case(
                name,
                Phrase.Of($"{changes} (not run: {Phrase.Marked(exception.Diagnostics[0].Message)})"),
                r0,
                null,
                [null, null, null]
            );
        }
    }

    private Figure?[] Summary(Model values, string? output)
    {
        if (analysis.Reproduction is null)
        {
            return [null, null, null];
        }

        var outputs = $"peak({output}), peak_time({output}), final({output})";
        var sweep = new Sweep(
            values,
            new SweepOptions
            {
                Outputs = outputs,
                Until = options.Until,
                Solver = options.Solver,
                Threads = 1,
            },
            compile
        );

        // A level within the solver's tolerance of zero has no digits to show.
        return
        [
            .. sweep
                .Rows()
                .Single()
                .Select(value => new Figure(Math.Abs(value) < 1000 * options.Solver.AbsoluteTolerance ? 0 : value, 5)),
        ];
    }

    private sealed record Case(Phrase Name, Phrase Changes, Figure? R0, Course? Course, Figure?[] Summary);
}
