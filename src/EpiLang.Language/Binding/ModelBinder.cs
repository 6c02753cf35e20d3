namespace EpiLang.Language;

/// <summary>Binds the statements of a file into a model, going on after an error so that one run reports them all.</summary>
internal sealed class ModelBinder
{
    // Recovering flows compares terms pairwise, which only a warning does not justify on more equations than this.
    private const int MostLintedEquations = 200;

    private readonly SourceText source;
    private readonly ImmutableArray<StatementSyntax> statements;
    private readonly List<Diagnostic> diagnostics;
    private readonly DeclarationBinder declarations;
    private readonly FlowBinder flows;

    public ModelBinder(
        SourceText source,
        ImmutableArray<StatementSyntax> statements,
        Sizes sizes,
        Func<string, byte[]>? readFile,
        List<Diagnostic> diagnostics
    )
    {
        (this.source, this.statements, this.diagnostics) = (source, statements, diagnostics);
        declarations = new DeclarationBinder(
            statements,
            sizes,
            new DataFiles(Path.GetDirectoryName(source.Name) ?? "", readFile, diagnostics),
            diagnostics
        );
        flows = new FlowBinder(declarations, diagnostics);
    }

    private bool HasErrors => diagnostics.Exists(diagnostic => diagnostic.Severity == Severity.Error);

    /// <summary>The model, or null if there are errors.</summary>
    public Model? Bind()
    {
        var misplaced = statements.Where(statement =>
            !statement.Loops.IsEmpty
            && statement is ModelNameSyntax or IndexSyntax or TimeSyntax or ScenarioSyntax or InfectedSyntax
        );
        diagnostics.AddRange(
            misplaced.Select(statement => BindingErrors.Misplaced(statement.Span, "this line", "move it out of the loop"))
        );
        var structure = BindStructure();
        var values = new Valuation(declarations.Parameters, declarations.Compartments);
        diagnostics.AddRange(ValueChecks.Check(structure, values));
        WarnOfUnused();
        if (declarations.Compartments.IsEmpty && !HasErrors)
        {
            diagnostics.Add(BindingErrors.NoCompartments(new TextSpan(source, 0, 0)));
        }

        var model = HasErrors ? null : new Model(structure, values);
        if (model is { Structure.Equations.IsEmpty: false, Compartments.Length: <= MostLintedEquations })
        {
            diagnostics.AddRange(new EquationLints(model).All());
        }

        if (model is { Structure.Events.IsEmpty: false })
        {
            CheckEvents(model);
        }

        return HasErrors ? null : model;
    }

    // One message for a place is enough, whichever scenario it arises in.
    private void CheckEvents(Model model)
    {
        IEnumerable<Diagnostic> InEveryScenario(Func<Model, List<Diagnostic>> check)
        {
            var inScenarios = model.Scenarios.SelectMany(scenario =>
                check(model.WithUnchecked(scenario.Settings)).Select(found => EventErrors.InScenario(found, scenario.Name))
            );
            return check(model).Concat(inScenarios).DistinctBy(found => found.Span);
        }

        diagnostics.AddRange(InEveryScenario(EventChecks.Errors));
        if (!HasErrors)
        {
            diagnostics.AddRange(InEveryScenario(TrueAtStart.Warnings));
            diagnostics.AddRange(EventChecks.NeverDue(model));
            diagnostics.AddRange(Cascades.Warnings(model, statements.OfType<EventSyntax>()));
        }
    }

    private ModelStructure BindStructure()
    {
        var scenarios = new ScenarioBinder(declarations, diagnostics);
        var header = Single<ModelNameSyntax>("the model's name");
        var stated = statements.OfType<DfeSyntax>().Select(dfe => dfe.Assignment with { Loops = dfe.Loops });
        var span = declarations.BindRange(Single<TimeSyntax>("the time span")?.Range, "the time span");
        var events = new EventBinder(declarations, flows, span?.Low ?? Expr.Zero, diagnostics);
        return new ModelStructure
        {
            Source = source,
            Name = header?.Name ?? Path.GetFileNameWithoutExtension(source.Name),
            Description = header?.Description,
            Scope = declarations.Names.Scope.Copy(),
            Lets = [.. declarations.Lets.Rules.Values],
            Inputs = declarations.Inputs,
            Equations = [.. statements.OfType<EquationSyntax>().Select(flows.Bind).OfType<CellRule>()],
            Flows = [.. statements.OfType<FlowSyntax>().SelectMany(flows.Bind)],
            Events = [.. statements.OfType<EventSyntax>().SelectMany(events.Bind)],
            TimeSpan = span,
            Scenarios = [.. statements.OfType<ScenarioSyntax>().Select(scenarios.Bind)],
            Expectations = scenarios.BindExpectations(statements),
            StatedInfected = BindInfected(),
            StatedDfe = declarations.Values.Settings(stated, declarations.Names.ResolveCompartment, what: null),
        };
    }

    private StatedInfected? BindInfected()
    {
        var lines = statements.OfType<InfectedSyntax>().ToList();
        var cells = lines
            .SelectMany(line => line.Compartments)
            .SelectMany(reference =>
                declarations.Values.CellsNamed(reference, declarations.Names.ResolveCompartment(reference.Name))
            );
        return lines.Count == 0 ? null : new StatedInfected([.. cells.Distinct()], lines[0].Span);
    }

    private T? Single<T>(string what)
        where T : StatementSyntax
    {
        var all = statements.OfType<T>().ToList();
        diagnostics.AddRange(all.Skip(1).Select(extra => BindingErrors.Duplicate(extra.Span, what, all[0].Span)));
        return all.FirstOrDefault();
    }

    // A statement that failed early leaves its names unread, so in a stratified model these wait until there are no errors.
    private void WarnOfUnused()
    {
        var isSound = !HasErrors;
        var candidates =
            isSound
            || !statements.Any(statement =>
                statement is IndexSyntax or BrokenSyntax { LacksRate: true } || !statement.Loops.IsEmpty
            )
                ? declarations.Names.Scope.All
                : [];
        diagnostics.AddRange(
            candidates
                .Where(family =>
                    family.Kind is DeclarationKind.Parameter or DeclarationKind.Input && !declarations.Names.IsUsed(family.Symbol)
                )
                .Select(family => Warnings.Unused(family.Span, family.Kind == DeclarationKind.Input ? "input" : "parameter"))
        );
        var hasEvents = statements.Any(statement => statement is EventSyntax);
        var isolated = declarations
            .OfKind(DeclarationKind.Compartment)
            .Where(family => isSound && !hasEvents && !flows.Moving.Contains(family));
        diagnostics.AddRange(isolated.Select(family => Warnings.Isolated(family.Span)));
    }
}
