namespace EpiLang.Language;

/// <summary>Binds the statements of a file into a model, going on after an error so that one run reports them all.</summary>
internal sealed class ModelBinder
{
    private readonly SourceText source;
    private readonly ImmutableArray<StatementSyntax> statements;
    private readonly List<Diagnostic> diagnostics;
    private readonly DeclarationBinder declarations;

    public ModelBinder(SourceText source, ImmutableArray<StatementSyntax> statements, List<Diagnostic> diagnostics)
    {
        this.source = source;
        this.statements = statements;
        this.diagnostics = diagnostics;
        declarations = new DeclarationBinder(statements, diagnostics);
    }

    private bool HasErrors => diagnostics.Exists(diagnostic => diagnostic.Severity == Severity.Error);

    /// <summary>The model, or null if there are errors.</summary>
    public Model? Bind()
    {
        var flowBinder = new FlowBinder(declarations, diagnostics);
        var equations = statements.OfType<EquationSyntax>().Select(flowBinder.Bind).OfType<Equation>().ToList();
        var flows = new List<Flow>();
        foreach (var syntax in statements.OfType<FlowSyntax>())
        {
            var bound = flowBinder.Bind(syntax);
            flowBinder.WarnOfDrain(syntax, bound);
            flows.AddRange(bound);
        }

        var structure = BindStructure(flows, equations);
        var values = new Valuation(declarations.Parameters, declarations.Compartments);
        diagnostics.AddRange(ValueChecks.Check(structure, values));
        WarnOfUnused(equations);
        if (declarations.Compartments.IsEmpty && !HasErrors)
        {
            diagnostics.Add(BindingErrors.NoCompartments(new TextSpan(source, 0, 0)));
        }

        return HasErrors ? null : new Model(WithRecoveredFlows(structure, equations, values), values);
    }

    private ModelStructure BindStructure(List<Flow> flows, List<Equation> equations)
    {
        var scenarios = new ScenarioBinder(declarations, diagnostics);
        var header = Single<ModelNameSyntax>("the model's name");
        return new ModelStructure
        {
            Source = source,
            Name = header?.Name ?? Path.GetFileNameWithoutExtension(source.Name),
            Description = header?.Description,
            Scope = declarations.Names.Scope,
            Lets = declarations.Lets,
            ExpandedLets = declarations.ExpandedLets,
            Flows = [.. flows],
            Derivatives = Derivatives(flows, equations),
            TimeSpan = declarations.BindRange(Single<TimeSyntax>("the time span")?.Range, "the time span"),
            Scenarios = [.. statements.OfType<ScenarioSyntax>().Select(scenarios.Bind)],
            Expectations = scenarios.BindExpectations(statements),
            StatedInfected = BindInfected(),
            StatedDfe = scenarios.BindSettings(
                statements.OfType<DfeSyntax>().Select(dfe => dfe.Assignment), declarations.Names.ResolveCompartment, declarations.Expressions.Bind),
        };
    }

    private ImmutableArray<Expr> Derivatives(List<Flow> flows, List<Equation> equations)
    {
        var terms = declarations.Compartments.ToDictionary(compartment => compartment.Symbol, _ => new List<Expr>());
        equations.ForEach(equation => terms[equation.Compartment].Add(equation.Rate));
        foreach (var flow in flows)
        {
            (flow.Source is null ? null : terms[flow.Source])?.Add(-flow.Rate);
            (flow.Target is null ? null : terms[flow.Target])?.Add(flow.Rate);
        }

        return [.. declarations.Compartments.Select(compartment => Expr.Add(terms[compartment.Symbol]))];
    }

    private ModelStructure WithRecoveredFlows(ModelStructure structure, List<Equation> equations, Valuation values)
    {
        if (equations.Count == 0)
        {
            return structure;
        }

        var expanded = equations.ConvertAll(equation => equation with { Rate = equation.Rate.Substitute(declarations.ExpandedLets) });
        var recovered = FlowRecovery.Recover(expanded, values);
        var drains = recovered.Where(flow => flow.Source is not null && !Vanishing.Vanishes(flow.Rate, flow.Source));
        foreach (var flow in drains.DistinctBy(flow => flow.Source))
        {
            var span = equations.Find(equation => equation.Compartment == flow.Source)!.Span;
            diagnostics.Add(Warnings.EquationDrainsEmpty(span, flow.Source!.Name, new Vanishing(symbol => symbol == flow.Source).Apply(flow.Rate)));
        }

        return structure with { Flows = structure.Flows.AddRange(recovered) };
    }

    private StatedInfected? BindInfected()
    {
        var lines = statements.OfType<InfectedSyntax>().ToList();
        var compartments = lines.SelectMany(line => line.Compartments).Select(declarations.Names.ResolveCompartment).OfType<Symbol>();
        return lines.Count == 0 ? null : new StatedInfected([.. compartments.Distinct()], lines[0].Span);
    }

    private T? Single<T>(string what)
        where T : StatementSyntax
    {
        var all = statements.OfType<T>().ToList();
        diagnostics.AddRange(all.Skip(1).Select(extra => BindingErrors.Duplicate(extra.Span, what, all[0].Span)));
        return all.FirstOrDefault();
    }

    private void WarnOfUnused(List<Equation> equations)
    {
        var unused = declarations.Parameters.Where(parameter => !declarations.Names.IsUsed(parameter.Symbol));
        diagnostics.AddRange(unused.Select(parameter => Warnings.Unused(parameter.Span, "parameter")));
        if (!HasErrors)
        {
            var ends = statements.OfType<FlowSyntax>().SelectMany(flow => flow.Sources.Add(flow.Target)).OfType<NameSyntax>();
            var moving = ends.Select(declarations.Names.ResolveCompartment).Concat(equations.Select(equation => equation.Compartment)).ToHashSet();
            var isolated = declarations.Compartments.Where(compartment => !moving.Contains(compartment.Symbol));
            diagnostics.AddRange(isolated.Select(compartment => Warnings.Isolated(compartment.Span)));
        }
    }
}
