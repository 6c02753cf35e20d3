namespace EpiLang.CodeGen;

/// <summary>A model lowered to straight-line code. It has none of the model's values, so changing one recompiles nothing.</summary>
internal sealed class KernelProgram
{
    private static readonly Dictionary<Symbol, Expr> NoLets = [];

    private readonly NameSupply names;
    private readonly ConstantHoister hoister;

    public KernelProgram(Model model)
    {
        Model = model;
        names = new NameSupply(model.Structure.Scope.All.Select(declared => declared.Symbol.Name).Append(Model.Time.Name));
        hoister = new ConstantHoister(names);
        var constantLets = model.Lets.Where(let => model.Expand(let.Symbol).Rank == Ranks.Parameter).ToList();
        constantLets.ForEach(let => hoister.Prefer(let.Name, model.Expand(let.Symbol)));

        Derivatives = LowerDerivatives(constantLets.ToDictionary(let => let.Symbol, let => model.Expand(let.Symbol)));
        (Jacobian, JacobianEntries) = LowerJacobian();

        HashSet<Symbol> reads = [.. Derivatives.Reads(), .. Jacobian.Reads()];
        var parameters = model.Parameters.Select(parameter => new Assignment(parameter.Symbol, parameter.Symbol));
        var constants = parameters.Concat(hoister.Constants).Where(constant => reads.Contains(constant.Target)).ToList();
        Constants = [.. constants.Select(constant => constant.Target)];
        Prepare = Lower([.. constants.Select(constant => constant.Value)]);
    }

    public Model Model { get; }

    /// <summary>What the code that runs at each step reads: parameters, and values worked out from them.</summary>
    public ImmutableArray<Symbol> Constants { get; }

    /// <summary>Computes <see cref="Constants"/> from the parameters.</summary>
    public Block Prepare { get; }

    public Block Derivatives { get; }

    /// <summary>Computes the non-zero entries of the Jacobian.</summary>
    public Block Jacobian { get; }

    public ImmutableArray<JacobianEntry> JacobianEntries { get; }

    /// <summary>Lowers expressions over the parameters.</summary>
    public Block Lower(IReadOnlyList<Expr> values) => CommonSubexpressions.Share(values, NoLets, _ => Temporary());

    private Symbol Temporary() => names.Numbered("x", Ranks.Let);

    private Block LowerDerivatives(Dictionary<Symbol, Expr> constantLets)
    {
        var inliner = Rewriter.Substituting(constantLets);
        var lets = Model.Lets.Where(let => !constantLets.ContainsKey(let.Symbol)).ToDictionary(let => let.Symbol, let => Lowered(let.Body));
        var derivatives = Model.Derivatives.Select(Lowered).ToList();
        var flows = Model.Flows.ToLookup(flow => Lowered(flow.Rate));
        return CommonSubexpressions.Share(derivatives, lets, shared => flows[shared].FirstOrDefault() is { } flow
            ? names.Named(flow.Label ?? NameOf(flow), Ranks.Let)
            : Temporary());

        Expr Lowered(Expr expression) => hoister.Hoist(inliner.Rewrite(expression));
    }

    private static string NameOf(Flow flow) =>
        flow.Source is null ? $"into_{flow.Target}" : flow.Target is null ? $"out_of_{flow.Source}" : $"{flow.Source}_to_{flow.Target}";

    private (Block, ImmutableArray<JacobianEntry>) LowerJacobian()
    {
        var differentiators = Model.State.Select(compartment => new Differentiator(compartment)).ToList();
        var entries = new List<JacobianEntry>();
        var values = new List<Expr>();
        for (var row = 0; row < Model.Derivatives.Length; row++)
        {
            var rate = Model.Expand(Model.Derivatives[row]);
            foreach (var column in rate.Compartments())
            {
                entries.Add(new JacobianEntry(row, column.Index()));
                values.Add(hoister.Hoist(differentiators[column.Index()].Differentiate(rate)));
            }
        }

        var lets = Model.Lets.Where(let => Model.Expand(let.Symbol).Rank > Ranks.Parameter).ToLookup(let => hoister.Hoist(Model.Expand(let.Symbol)));
        return (CommonSubexpressions.Share(values, NoLets, shared => lets[shared].FirstOrDefault()?.Symbol ?? Temporary()), [.. entries]);
    }
}

internal sealed record JacobianEntry(int Row, int Column);
