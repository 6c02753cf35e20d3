namespace EpiLang.CodeGen;

/// <summary>A model without indices as straight-line code, with constants hoisted and common subexpressions shared.</summary>
internal sealed class StraightBody : KernelBody
{
    private static readonly Dictionary<Symbol, Expr> NoLets = [];

    private readonly ConstantHoister hoister;
    private readonly Dictionary<Expr, Symbol> hoisted = [];
    private readonly Dictionary<Symbol, Expr> constantLets = [];
    private readonly Dictionary<Symbol, Expr> lets = [];
    private readonly Rewriter expander;
    private readonly Dictionary<string, Block> functions;
    private readonly List<JacobianEntry> entries = [];
    private readonly Block jacobian;
    private readonly Block prepare;

    public StraightBody(SmoothModel smooth)
        : base(smooth)
    {
        expander = Rewriter.Expanding(smooth.Lets.Rules.ToDictionary(pair => pair.Key, pair => pair.Value.Body));
        var isConstant = smooth.Lets.Rules.Keys.ToLookup(let => smooth.Lets.Reach(let) == Ranks.Parameter);
        isConstant[true].ToList().ForEach(let => constantLets[let] = expander.Rewrite(let));
        hoister = new ConstantHoister(Hoist, isNamed: constantLets.ContainsValue);
        isConstant[false].ToList().ForEach(let => lets[let] = Lowered(smooth.Lets.Rules[let].Body));

        var rates = Rates();
        Derivatives = Lower(rates);
        jacobian = LowerJacobian(rates);
        functions = Functions.ToDictionary(pair => pair.Key, pair => Lower(pair.Value.Select(each => each.Value)));
        Margins = Lower(smooth.Margins?.Select(margin => margin.Value) ?? []);

        HashSet<Symbol> reads = [.. functions.Values.Concat([Derivatives, jacobian, Margins]).SelectMany(block => block.Reads())];
        var constants = Parameters
            .Select(parameter => new Assignment(parameter, parameter))
            .Concat(hoisted.Select(pair => new Assignment(pair.Value, pair.Key)))
            .Where(constant => reads.Contains(constant.Target))
            .ToList();
        Constants = [.. constants.Select(constant => constant.Target)];
        prepare = CommonSubexpressions.Share([.. constants.Select(constant => constant.Value)], NoLets, _ => Temporary());
    }

    /// <summary>What the code that runs at each step reads: parameters, and values worked out from them.</summary>
    public ImmutableArray<Symbol> Constants { get; }

    public Block Derivatives { get; }

    public Block Margins { get; }

    public Block Propensities => functions[nameof(ModelKernel.Propensities)];

    public override int ConstantCount => Constants.Length;

    private ImmutableArray<Symbol> State => Smooth.Model.State;

    private List<Symbol> Parameters => Smooth.Parameters.ConvertAll(family => family.Symbol);

    public override void WritePrepare(Emission target)
    {
        WriteLocals(target, prepare, Loads(target, Parameters, "parameters", prepare));
        var lines = Constants.Zip(prepare.Results, (constant, value) =>
            $" = {target.Printer().Print(value)};" + (constant == value ? "" : $" // {target.Names[constant]}")
        );
        target.Code.Lines(lines.Select((line, i) => $"constants[{i}]{line}"));
    }

    public override void WriteDerivatives(Emission target) =>
        Write(target, Derivatives, (i, value) => $"derivatives[{i}] = {value}; // {target.Names[State[i]]}'");

    public override void WriteJacobian(Emission target)
    {
        target.Code.Line("jacobian.Clear();");
        Write(target, jacobian, (i, value) =>
        {
            var (row, column) = (entries[i].Row, entries[i].Column);
            var meaning = $"∂{target.Names[row]}'/∂{target.Names[column]}";
            return $"jacobian[{row.Index()} * {State.Length} + {column.Index()}] = {value}; // {meaning}";
        });
    }

    public override void WriteFunction(string name, Emission target) =>
        Write(target, functions[name], (i, value) => $"values[{i}] = {value};");

    public override void WriteMargins(Emission target) => Write(target, Margins, (i, value) => $"values[{i}] = {value};");

    private static IEnumerable<string> Loads(Emission target, IReadOnlyList<Symbol> symbols, string span, Block block)
    {
        const int PerLine = 5;
        var reads = block.Reads();
        var loads = symbols
            .Select((symbol, i) => reads.Contains(symbol) ? $"{target.Names[symbol]} = {span}[{i}]" : null)
            .OfType<string>();
        return loads.Chunk(PerLine).Select(line => $"{target.Type} {string.Join(", ", line)};");
    }

    private static void WriteLocals(Emission target, Block block, IEnumerable<string> loads)
    {
        target.Code.Paragraph(loads);
        target.Code.Paragraph(
            block.Locals.Select(local => $"{target.Type} {target.Names[local.Target]} = {target.Printer().Print(local.Value)};")
        );
    }

    private static string NameOf(FlowRule flow) =>
        flow.Label?.Name
        ?? (
            flow.Source is null ? $"into_{flow.Target}"
            : flow.Target is null ? $"out_of_{flow.Source}"
            : $"{flow.Source}_to_{flow.Target}"
        );

    private void Write(Emission target, Block block, Func<int, string, string> store)
    {
        WriteLocals(target, block, [.. Loads(target, Constants, "constants", block), .. Loads(target, State, "state", block)]);
        target.Code.Lines(block.Results.Select((result, i) => store(i, target.Printer().Print(result))));
    }

    private Symbol Temporary() => Smooth.Names.Numbered("x", Ranks.Let);

    // A constant that is one of the model's `let`s keeps its name.
    private Symbol Hoist(Expr value)
    {
        if (!hoisted.TryGetValue(value, out var symbol))
        {
            var let = constantLets.Keys.FirstOrDefault(each => constantLets[each] == value);
            hoisted[value] = symbol = let is null
                ? Smooth.Names.Numbered("c", Ranks.Parameter)
                : Symbol.Named(let.Name, Ranks.Parameter);
        }

        return symbol;
    }

    private Expr Lowered(Expr expression) => hoister.Hoist(expression.Substitute(constantLets));

    private List<Expr> Rates()
    {
        var terms = State.Select(_ => new List<Expr>()).ToList();
        Smooth.Equations.ToList().ForEach(equation => terms[((Symbol)equation.Cell).Index()].Add(equation.Value));
        foreach (var flow in Smooth.Flows)
        {
            (flow.Source is Symbol source ? terms[source.Index()] : null)?.Add(-flow.Rate);
            (flow.Target is Symbol target ? terms[target.Index()] : null)?.Add(flow.Rate);
        }

        return terms.ConvertAll(Expr.Add);
    }

    private Block Lower(IEnumerable<Expr> results)
    {
        var lowered = results.Select(Lowered).ToList();
        var flows = (lowered.Count == 0 ? [] : Smooth.Flows).ToLookup(flow => Lowered(flow.Rate));
        return CommonSubexpressions.Share(lowered, lets, shared =>
            flows[shared].FirstOrDefault() is { } flow ? Smooth.Names.Named(NameOf(flow), Ranks.Let) : Temporary()
        );
    }

    private Block LowerJacobian(List<Expr> rates)
    {
        var differentiators = State.Select(compartment => new Differentiator(compartment)).ToList();
        var expanded = rates.ConvertAll(expander.Rewrite);
        entries.AddRange(
            State.SelectMany(row => expanded[row.Index()].Compartments().Select(column => new JacobianEntry(row, column)))
        );
        var values = entries.ConvertAll(entry =>
            hoister.Hoist(differentiators[entry.Column.Index()].Differentiate(expanded[entry.Row.Index()]))
        );
        var named = lets.Keys.ToLookup(let => hoister.Hoist(expander.Rewrite(let)));
        return CommonSubexpressions.Share(values, NoLets, shared => named[shared].FirstOrDefault() ?? Temporary());
    }

    private sealed record JacobianEntry(Symbol Row, Symbol Column);
}
