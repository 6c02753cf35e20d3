namespace EpiLang.Interchange;

/// <summary>
/// The function definitions of a file. Editors wrap every rate law in a function of its own, which hides the model, so a
/// function is kept only if it is called more than once and its calls are shorter than what they stand for.
/// </summary>
internal sealed class FunctionTable
{
    private const int DeepestCall = 50;

    private readonly SbmlDocument document;
    private readonly NamePool names;
    private readonly Dictionary<string, XElement> definitions = [];
    private readonly ILookup<string, XElement> mentions;
    private readonly Dictionary<string, KeptFunction> known = [];
    private readonly Dictionary<Symbol, KeptFunction> kept = [];
    private readonly HashSet<string> pending = [];
    private readonly Rewriter inliner;

    public FunctionTable(SbmlDocument document, NamePool names, Expr time, NonFinite nonFinite)
    {
        (this.document, this.names) = (document, names);
        Math = new MathReader(document, time, nonFinite) { Call = Call };
        foreach (var definition in document.Model.Items("listOfFunctionDefinitions"))
        {
            definitions[document.Required(definition, "id")] = definition;
        }

        mentions = document.Model.Descendants(SbmlNames.MathMl + "ci").ToLookup(name => name.Value.Trim());
        inliner = new Rewriter((node, self) =>
            node is Element call ? At(kept[call.Table], kept[call.Table].Inlined, call.Subscripts.Select(self.Rewrite)) : null
        );
    }

    public MathReader Math { get; }

    /// <summary>Each after those it calls.</summary>
    public IEnumerable<KeptFunction> Kept => kept.Values;

    public Expr Inline(Expr expression) => expression.IsIndexed ? inliner.Rewrite(expression) : expression;

    private static Expr At(KeptFunction function, Expr body, IEnumerable<Expr> arguments) =>
        body.Substitute(function.Variables.Zip(arguments).ToDictionary());

    private Expr Call(XElement head, ImmutableArray<Expr> arguments)
    {
        var id = head.Value.Trim();
        var function = known.GetValueOrDefault(id) ?? (known[id] = Define(head, id));
        if (arguments.Length != function.Variables.Length)
        {
            throw document.Invalid(head, $"`{id}` takes {Prose.Count(function.Variables.Length, "argument")}");
        }

        return kept.ContainsKey(function.Symbol)
            ? Element.Of(function.Symbol, arguments)
            : At(function, function.Body, arguments);
    }

    private KeptFunction Define(XElement head, string id)
    {
        var lambda = definitions.GetValueOrDefault(id).Formula() is { Name.LocalName: "semantics" } wrapped
            ? wrapped.Child("lambda")
            : definitions.GetValueOrDefault(id).Formula();
        if (lambda?.Elements().LastOrDefault() is not { Name.LocalName: not "bvar" } formula)
        {
            throw document.Invalid(head, $"the function `{id}` is not defined");
        }

        if (!pending.Add(id) || pending.Count > DeepestCall)
        {
            throw document.Invalid(head, $"the function `{id}` calls itself, or too long a chain of others");
        }

        var variables = VariablesOf(lambda);
        var body = Math.Read(formula, name => variables.GetValueOrDefault(name));
        pending.Remove(id);

        var isKept = variables.Count > 0 && mentions[id].Count() > 1 && body.Size > id.Length + 3 * variables.Count;
        var name = isKept ? names.Fresh(FunctionBinder.IsBuiltIn(id) ? id + "_" : id) : $"<{id}>";
        var function = new KeptFunction(Symbol.Named(name), [.. variables.Values], body, Inline(body));
        if (isKept)
        {
            kept[function.Symbol] = function;
        }

        return MathReader.IsTooIntricate(function.Inlined)
            ? throw InterchangeErrors.TooIntricate(document.SpanOf(lambda))
            : function;
    }

    // A variable must not hide a name that the body may need, such as that of another function.
    private Dictionary<string, Symbol> VariablesOf(XElement lambda)
    {
        var own = new NamePool([.. EpiNames.Reserved, .. definitions.Keys, "pi", "zero", "infinity", "undefined"]);
        var variables = new Dictionary<string, Symbol>();
        foreach (var variable in lambda.Elements(lambda.Name.Namespace + "bvar"))
        {
            var id = variable.Value.Trim();
            if (!EpiNames.IsId(id) || !variables.TryAdd(id, Symbol.Named(own.Fresh(id))))
            {
                throw document.Invalid(variable, $"`{id}` cannot be a variable here");
            }
        }

        return variables;
    }
}
