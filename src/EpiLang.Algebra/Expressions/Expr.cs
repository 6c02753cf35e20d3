namespace EpiLang.Algebra;

/// <summary>
/// An immutable expression in a canonical form. Expressions are hash-consed: two with the same structure are the same
/// object, so <c>==</c> compares structure and common subexpressions are shared.
/// </summary>
public abstract class Expr
{
    // Sizes saturate here, far enough below long.MaxValue that adding the operands' sizes cannot overflow.
    private const long LargestSize = 1L << 40;

    private readonly int hash;
    private ImmutableArray<Symbol> symbols;

    private protected Expr(int payloadHash, ImmutableArray<Expr> operands, long ownSize)
    {
        Operands = operands;
        hash = payloadHash;
        Size = ownSize;
        foreach (var operand in operands)
        {
            hash = unchecked((hash ^ operand.hash) * 16777619 + 1);
            Size = Math.Min(Size + operand.Size, LargestSize);
            Depth = Math.Max(Depth, operand.Depth + 1);
            Rank = Math.Max(Rank, operand.Rank);
            IsIndexed |= operand.IsIndexed;
        }
    }

    /// <summary>The number 0.</summary>
    public static Expr Zero { get; } = Number(Rational.Zero);

    /// <summary>The number 1.</summary>
    public static Expr One { get; } = Number(Rational.One);

    /// <summary>What a division by zero gives. Any arithmetic on it is undefined too.</summary>
    public static Expr Undefined { get; } = Interner.Intern(new Call(Function.Undefined, []));

    /// <summary>The direct subexpressions.</summary>
    public ImmutableArray<Expr> Operands { get; }

    /// <summary>The symbols that occur in the expression, in printing order.</summary>
    public ImmutableArray<Symbol> Symbols => symbols.IsDefault ? symbols = CollectSymbols() : symbols;

    /// <summary>Whether this is the number 0.</summary>
    public bool IsZero => this == Zero;

    /// <summary>About how many characters it prints as, with every name counted alike.</summary>
    internal long Size { get; }

    internal int Depth { get; }

    /// <summary>The highest rank among its symbols; see <see cref="Symbol.Named"/>.</summary>
    internal int Rank { get; private protected init; }

    /// <summary>Whether it contains a <see cref="Counter"/>, an <see cref="Element"/> or a <see cref="Summation"/>.</summary>
    internal bool IsIndexed { get; private protected init; }

    /// <summary>The terms of a sum; anything else is its own single term.</summary>
    internal ImmutableArray<Expr> Terms => this is Sum ? Operands : [this];

    /// <summary>The numeric factor: 3 in <c>3*x*y</c>.</summary>
    internal virtual Rational Coefficient => Rational.One;

    /// <summary>The factors other than <see cref="Coefficient"/>.</summary>
    internal virtual ImmutableArray<Expr> Factors => [this];

    /// <summary>What is raised to <see cref="Exponent"/>: the expression itself, unless it is a power.</summary>
    internal virtual Expr Base => this;

    internal virtual Expr Exponent => One;

    /// <summary>Converts a whole number.</summary>
    public static implicit operator Expr(int value) => Number(value);

    /// <summary>Negates.</summary>
    public static Expr operator -(Expr a) => Multiply([-1, a]);

    /// <summary>Adds.</summary>
    public static Expr operator +(Expr a, Expr b) => Add([a, b]);

    /// <summary>Subtracts.</summary>
    public static Expr operator -(Expr a, Expr b) => Add([a, -b]);

    /// <summary>Multiplies.</summary>
    public static Expr operator *(Expr a, Expr b) => Multiply([a, b]);

    /// <summary>Divides.</summary>
    public static Expr operator /(Expr a, Expr b) => Multiply([a, b.Pow(-1)]);

    /// <summary>An exact number.</summary>
    public static Expr Number(Rational value) => Interner.Intern(new Constant(value));

    /// <summary>The sum of the terms, with like terms gathered.</summary>
    public static Expr Add(IEnumerable<Expr> terms) => Arithmetic.Add(terms);

    /// <summary>The product of the factors, with powers of one base gathered.</summary>
    public static Expr Multiply(IEnumerable<Expr> factors) => Arithmetic.Multiply(factors);

    /// <summary>A function of the arguments, folded where its value is exact.</summary>
    internal static Expr Apply(Function function, params ImmutableArray<Expr> arguments) =>
        CallFolding.Apply(function, arguments);

    /// <summary>This expression raised to a power.</summary>
    public Expr Pow(Expr exponent) => Arithmetic.Raise(this, exponent);

    /// <summary>The principal root of the given degree.</summary>
    public Expr Root(int degree) => Pow(Number(Rational.Of(1, degree)));

    /// <summary>Whether the symbol occurs in the expression.</summary>
    public bool DependsOn(Symbol symbol) => Rank >= symbol.Rank && Symbols.Contains(symbol);

    /// <summary>The partial derivative. At a kink or a jump, it is that of the branch in force.</summary>
    public Expr Derivative(Symbol variable) => new Differentiator(variable).Differentiate(this);

    /// <summary>Replaces symbols, all at once.</summary>
    public Expr Substitute(IReadOnlyDictionary<Symbol, Expr> replacements) =>
        this switch
        {
            Constant => this,
            Symbol symbol => replacements.GetValueOrDefault(symbol, this),
            _ => Rewriter.Substituting(replacements).Rewrite(this),
        };

    /// <summary>Replaces one symbol.</summary>
    public Expr Substitute(Symbol symbol, Expr replacement) =>
        DependsOn(symbol) ? Substitute(new Dictionary<Symbol, Expr> { [symbol] = replacement }) : this;

    /// <summary>The value in double precision; NaN where it is undefined or a symbol has no value.</summary>
    public double Evaluate(IReadOnlyDictionary<Symbol, double> values)
    {
        var inputs = new double[Symbols.Length];
        for (var i = 0; i < inputs.Length; i++)
        {
            inputs[i] = values.TryGetValue(Symbols[i], out var value) ? value : double.NaN;
        }

        return new Evaluator(Symbols, [this]).Evaluate(inputs)[0];
    }

    /// <summary>The expression as LaTeX, for use in math mode.</summary>
    public string ToLatex() => LatexPrinter.Instance.Print(this);

    /// <summary>The expression in <c>.epi</c> syntax.</summary>
    public sealed override string ToString() => TextPrinter.Instance.Print(this);

    /// <inheritdoc/>
    public sealed override int GetHashCode() => hash;

    /// <inheritdoc/>
    public sealed override bool Equals(object? obj) => ReferenceEquals(this, obj);

    /// <summary>The value of an expression without symbols.</summary>
    internal double ToDouble() =>
        this switch
        {
            Constant constant => constant.Value.ToDouble(),
            Symbol => double.NaN,
            _ => new Evaluator([], [this]).Evaluate([])[0],
        };

    /// <summary>Every distinct subexpression, operands before the expressions that use them.</summary>
    internal static List<Expr> Subexpressions(IEnumerable<Expr> roots)
    {
        var seen = new HashSet<Expr>();
        var ordered = new List<Expr>();
        foreach (var root in roots)
        {
            Visit(root);
        }

        return ordered;

        void Visit(Expr node)
        {
            if (seen.Add(node))
            {
                foreach (var operand in node.Operands)
                {
                    Visit(operand);
                }

                ordered.Add(node);
            }
        }
    }

    /// <summary>The same operation on other operands, brought to canonical form.</summary>
    internal abstract Expr With(ImmutableArray<Expr> operands);

    /// <summary>Whether the two are the same kind of node with the same data, operands aside.</summary>
    internal abstract bool HasSamePayload(Expr other);

    private ImmutableArray<Symbol> CollectSymbols()
    {
        if (this is Symbol self)
        {
            return [self];
        }

        var found = new HashSet<Symbol>();
        foreach (var operand in Operands)
        {
            found.UnionWith(operand.Symbols);
        }

        return [.. found.Order<Symbol>(CanonicalOrder.OfFactors)];
    }
}
