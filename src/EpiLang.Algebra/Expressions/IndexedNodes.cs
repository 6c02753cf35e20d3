namespace EpiLang.Algebra;

/// <summary>The variable of a loop, which takes each whole value from <see cref="First"/> to <see cref="Last"/>.</summary>
internal sealed class Counter : Expr
{
    private Counter(string name, int first, int last)
        : base(HashCode.Combine(name, first, last), [], ownSize: 2) => (Name, First, Last, IsIndexed) = (name, first, last, true);

    public string Name { get; }

    public int First { get; }

    public int Last { get; }

    public int Count => Last - First + 1;

    public static Counter Of(string name, int first, int last) => (Counter)Interner.Intern(new Counter(name, first, last));

    /// <summary>The counters that an expression uses and does not sum over, in the order in which they first appear.</summary>
    public static List<Counter> FreeIn(Expr expression) =>
        expression switch
        {
            { IsIndexed: false } => [],
            Counter counter => [counter],
            Summation sum => FreeIn(sum.Body).FindAll(counter => counter != sum.Counter),
            _ => [.. expression.Operands.SelectMany(FreeIn).Distinct()],
        };

    internal override Expr With(ImmutableArray<Expr> operands) => this;

    internal override bool HasSamePayload(Expr other) =>
        other is Counter counter && (counter.Name, counter.First, counter.Last) == (Name, First, Last);
}

/// <summary>One cell of a table, as in <c>C[a, b]</c>.</summary>
internal sealed class Element : Expr
{
    private Element(ImmutableArray<Expr> operands)
        : base(payloadHash: 101, operands, ownSize: 2) => IsIndexed = true;

    public Symbol Table => (Symbol)Operands[0];

    public ImmutableArray<Expr> Subscripts => Operands[1..];

    /// <summary>The cell; a table with no subscripts is just its symbol.</summary>
    public static Expr Of(Symbol table, IEnumerable<Expr> subscripts) =>
        subscripts.Prepend(table).ToImmutableArray() is { Length: > 1 } operands ? Interner.Intern(new Element(operands)) : table;

    internal override Expr With(ImmutableArray<Expr> operands) => Of((Symbol)operands[0], operands[1..]);

    internal override bool HasSamePayload(Expr other) => other is Element;
}

/// <summary>A sum over the values of a counter. Every factor of its body depends on the counter.</summary>
internal sealed class Summation : Expr
{
    private Summation(Counter counter, Expr body)
        : base(payloadHash: 102, [counter, body], ownSize: 8) { }

    public Counter Counter => (Counter)Operands[0];

    public Expr Body => Operands[1];

    /// <summary>
    /// The sum, with what does not depend on the counter taken outside. For mixing by age and region that turns one sum
    /// over all pairs into two short ones.
    /// </summary>
    public static Expr Of(Counter counter, Expr body)
    {
        var inside = Multiply(body.Factors.Where(factor => Counter.FreeIn(factor).Contains(counter)));
        return inside == One ? counter.Count * body : body / inside * Interner.Intern(new Summation(counter, inside));
    }

    public static Expr Over(IEnumerable<Counter> counters, Expr body) =>
        counters.Reverse().Aggregate(body, (inner, counter) => Of(counter, inner));

    internal override Expr With(ImmutableArray<Expr> operands) => Of((Counter)operands[0], operands[1]);

    internal override bool HasSamePayload(Expr other) => other is Summation;
}
