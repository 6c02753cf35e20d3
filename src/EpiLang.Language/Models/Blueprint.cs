namespace EpiLang.Language;

/// <summary>One change of a model's values: a scenario, or some settings.</summary>
internal sealed record ValueChange(string? Scenario, IReadOnlyList<Setting> Settings);

/// <summary>
/// What a model with sizes is made from: its file, and each change of its values since. A new size binds the file again and
/// repeats the changes, so that <c>E[n] = 1</c> or <c>γ = n/5</c> means what it would have meant in a file of that size.
/// </summary>
/// <param name="Source">The text.</param>
/// <param name="Statements">Its statements.</param>
/// <param name="ReadFile">Gives its data files as they were when it was first read.</param>
internal sealed record Blueprint(SourceText Source, ImmutableArray<StatementSyntax> Statements, Func<string, byte[]>? ReadFile)
{
    private ImmutableList<ValueChange> Changes { get; init; } = [];

    /// <summary>The scenarios, each as it was bound at its own size.</summary>
    private ImmutableArray<Scenario> Scenarios { get; init; } = [];

    /// <summary>Binds the file as it is written. The model is null if there are errors.</summary>
    public Model? Read(List<Diagnostic> diagnostics)
    {
        var sizes = new Sizes(Statements, []);
        bool Resizes(ScenarioSyntax scenario) => sizes.Count > 0 && AssignmentsOf(scenario).Any(line => SetsSize(line, sizes));

        var model = Bind(sizes, scenario => !Resizes(scenario), diagnostics);
        if (model is null || sizes.Count == 0)
        {
            return model;
        }

        var own = this with { Scenarios = model.Scenarios };
        var scenarios = Statements
            .OfType<ScenarioSyntax>()
            .Select((syntax, i) => Resizes(syntax) ? own.AtItsOwnSize(i, diagnostics) : model.Scenarios[i])
            .ToImmutableArray();
        return HasErrors(diagnostics) ? null : (this with { Scenarios = scenarios }).Finish(model, sizes);
    }

    public Blueprint With(ValueChange change) => this with { Changes = Changes.Add(change) };

    /// <summary>The model after all the changes.</summary>
    /// <exception cref="ModelException">The file or a change is wrong at the new size.</exception>
    public Model Build()
    {
        var (sizes, diagnostics) = (new Sizes(Statements, [.. Changes.SelectMany(AsSizeChanges)]), new List<Diagnostic>());
        try
        {
            var model = Bind(sizes, scenario => IsInForce(scenario.Name.Text), diagnostics);
            return model is null
                ? throw new ModelException([.. diagnostics.Where(each => each.Severity == Severity.Error).Distinct()])
                : Finish(model, sizes);
        }
        catch (ModelException exception)
        {
            throw new ModelException([.. exception.Diagnostics.Select(cause => SizeErrors.At(sizes, cause))]);
        }
    }

    private static bool HasErrors(List<Diagnostic> diagnostics) => diagnostics.Exists(each => each.Severity == Severity.Error);

    private static IEnumerable<AssignmentSyntax> AssignmentsOf(ScenarioSyntax scenario) =>
        scenario.Entries.OfType<AssignmentSyntax>();

    private static bool SetsSize(AssignmentSyntax line, Sizes sizes) =>
        sizes.Symbols.Any(size => Spelling.Fold(size.Name) == Spelling.Fold(line.Target.Name.Text));

    private static IEnumerable<Diagnostic> EventsOnSizes(ModelStructure structure, Sizes sizes) =>
        structure
            .Events.SelectMany(rule => rule.Assignments)
            .Where(line => line.Cell is Symbol target && sizes.Contains(target))
            .Select(line => SizeErrors.AssignedByEvent(line.Span, (Symbol)line.Cell));

    // A size has had its changes already, and `n = n + 1` must not count twice.
    private static ImmutableArray<Setting> Settled(IEnumerable<Setting> settings, Sizes sizes) =>
        [.. settings.Select(setting => setting with { Value = sizes.ValueOf(setting.Target) ?? setting.Value })];

    private static IEnumerable<Setting> Rebound(IReadOnlyList<Setting> settings, ModelStructure structure)
    {
        Setting OnSameCell(Setting setting)
        {
            var cell = structure.Scope.FamilyOf(setting.Target)?.Cells.FirstOrDefault(each => each.Name == setting.Target.Name)
                ?? throw new ModelException(SizeErrors.CellIsGone(setting.Target));
            return setting with { Target = cell, Value = setting.Value.Substitute(setting.Target, cell) };
        }

        return settings
            .DistinctBy(setting => (object?)setting.Written ?? setting, ReferenceEqualityComparer.Instance)
            .SelectMany(setting =>
                setting.Written is { } line
                    ? new OptionBinder(structure, line.Span.Source.Name).Settings(line.Target, line.Value)
                    : [OnSameCell(setting)]
            );
    }

    private bool IsInForce(string scenario) => Changes.Exists(change => change.Scenario == scenario);

    private IEnumerable<SizeChange> AsSizeChanges(ValueChange change) =>
        change.Scenario is { } name
            ? AssignmentsOf(Statements.OfType<ScenarioSyntax>().First(scenario => scenario.Name.Text == name))
                .Select(line => new SizeChange(line.Target.Name.Text, line.Value, null))
            : change.Settings.Select(setting => new SizeChange(setting.Target.Name, setting.Written?.Value, setting.Value));

    /// <summary>Binds until no further size turns up, as earlier lines have read a new one as a plain parameter.</summary>
    /// <param name="sizes">Gathers the sizes.</param>
    /// <param name="isWanted">The other scenarios may be for another size, and are left empty.</param>
    /// <param name="diagnostics">Receives the messages of the last round.</param>
    private Model? Bind(Sizes sizes, Func<ScenarioSyntax, bool> isWanted, List<Diagnostic> diagnostics)
    {
        var earlier = diagnostics.Count;
        Model? model;
        int known;
        do
        {
            known = sizes.Count;
            diagnostics.RemoveRange(earlier, diagnostics.Count - earlier);
            var statements = Statements.Select(statement =>
                statement is ScenarioSyntax scenario && !isWanted(scenario) ? scenario with { Entries = [] } : statement
            );
            model = new ModelBinder(Source, [.. statements], sizes, ReadFile, diagnostics).Bind();
        } while (known < sizes.Count);

        sizes.Close();
        diagnostics.AddRange(model is null ? [] : EventsOnSizes(model.Structure, sizes));
        return HasErrors(diagnostics) ? null : model;
    }

    private Scenario AtItsOwnSize(int position, List<Diagnostic> diagnostics)
    {
        try
        {
            return With(new ValueChange(Scenarios[position].Name, [])).Build().Scenarios[position];
        }
        catch (ModelException exception)
        {
            diagnostics.AddRange(exception.Diagnostics);
            return Scenarios[position];
        }
    }

    private Model Finish(Model bound, Sizes sizes)
    {
        var scenarios = bound.Scenarios.Zip(Scenarios, (here, asRead) =>
            IsInForce(here.Name) ? here with { Settings = Settled(here.Settings, sizes) } : asRead
        );
        var structure = bound.Structure with { Sizes = sizes, Scenarios = [.. scenarios] };
        var values = bound.Values;
        foreach (var change in Changes)
        {
            var settings = change.Scenario is { } name
                ? structure.Scenarios.First(scenario => scenario.Name == name).Settings
                : Settled(Rebound(change.Settings, structure), sizes);
            values = ValueChecks.Changed(structure.TimeSpan, values, settings);
        }

        return new Model(structure, values, this, Changes.FindLast(change => change.Scenario is not null)?.Scenario);
    }
}
