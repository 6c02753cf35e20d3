namespace EpiLang.Interchange;

/// <summary>Turns MathML into exact expressions.</summary>
/// <param name="document">The file.</param>
/// <param name="time">What SBML's time, which starts at 0, is in the model.</param>
/// <param name="nonFinite">What stands for the numbers that an exact expression cannot hold.</param>
internal sealed class MathReader(SbmlDocument document, Expr time, NonFinite nonFinite)
{
    private const long LargestSize = 1_000_000;

    // The value that Level 3 fixes.
    private static readonly Expr Avogadro = Expr.Number(Rational.ParseDecimal("6.02214179e23")!);

    /// <summary>Gives the value of a call of one of the file's functions, from the element that names it.</summary>
    public required Func<XElement, ImmutableArray<Expr>, Expr> Call { get; init; }

    public static bool IsTooIntricate(Expr value) => value.Size > LargestSize || value.Depth > Limits.Depth;

    /// <param name="node">A formula.</param>
    /// <param name="meaning">The meaning of an identifier there, or null if it has none.</param>
    public Expr Read(XElement node, Func<string, Expr?> meaning)
    {
        var value = node.Name.LocalName switch
        {
            "ci" => meaning(node.Value.Trim()) ?? throw document.Invalid(node, $"`{node.Value.Trim()}` is not defined"),
            "cn" => ReadNumber(node),
            "csymbol" when SymbolOf(node) == "time" => time,
            "csymbol" when SymbolOf(node) == "avogadro" => Avogadro,
            "true" => Expr.One,
            "false" => Expr.Zero,
            "pi" => Expr.Apply(Function.Pi),
            "exponentiale" => Expr.Apply(Function.Exp, 1),
            "infinity" => nonFinite.Infinity,
            "notanumber" => nonFinite.Undefined,
            "semantics" => Read(Operand(node, 0), meaning),
            "piecewise" => ReadPieces(node, meaning),
            "apply" => ReadApplication(node, meaning),
            var other => throw document.Invalid(node, $"`<{other}>` cannot stand here"),
        };
        return IsTooIntricate(value) ? throw InterchangeErrors.TooIntricate(document.SpanOf(node)) : value;
    }

    /// <summary>The number in an attribute, or null if there is none.</summary>
    public Expr? Attribute(XElement element, string name) => element.Text(name) is { } text ? Number(element, text) : null;

    private static string SymbolOf(XElement node) => (node.Text("definitionURL") ?? "").Replace(SbmlNames.Symbols, "");

    private XElement Operand(XElement node, int position) =>
        node.Elements().ElementAtOrDefault(position) ?? throw document.Invalid(node, $"`<{node.Name.LocalName}>` lacks a part");

    private Expr Number(XElement element, string text)
    {
        var plain = text.ToUpperInvariant().Replace("INFINITY", "INF").Replace("INF", "Infinity");
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? nonFinite.Number(value)
            : throw document.Invalid(element, $"`{text}` is not a number");
    }

    private Expr ReadNumber(XElement node)
    {
        var parts = node.Nodes().OfType<XText>().Select(text => text.Value.Trim()).Where(text => text.Length > 0).ToList();
        return (node.Text("type"), parts) switch
        {
            _ when node.Text("base") is not (null or "10") => throw document.Unsupported(
                node,
                "a number in another base",
                "write it in base 10"
            ),
            ("e-notation", [var mantissa, var exponent]) => Number(node, $"{mantissa}e{exponent}"),
            ("rational", [var above, var below]) => Applied(node, "divide", [Number(node, above), Number(node, below)]),
            (null or "real" or "integer" or "double", [var text]) => Number(node, text),
            _ => throw document.Invalid(node, "this is not a number"),
        };
    }

    private Expr ReadPieces(XElement node, Func<string, Expr?> meaning)
    {
        var pieces = node.Elements(node.Name.Namespace + "piece")
            .Select(piece => (Value: Read(Operand(piece, 0), meaning), When: Read(Operand(piece, 1), meaning)))
            .ToList();
        var value = node.Child("otherwise") is { } otherwise ? Read(Operand(otherwise, 0), meaning) : null;
        if (value is null && pieces is [.., var before, var last] && AreOpposites(before.When, last.When))
        {
            (value, pieces) = (last.Value, pieces[..^1]);
        }

        value ??= nonFinite.Undefined;
        foreach (var (then, condition) in Enumerable.Reverse(pieces))
        {
            value = IsTooIntricate(value) ? value : MathOperators.If(condition, then, value);
        }

        return value;
    }

    private static bool AreOpposites(Expr first, Expr second) =>
        (first, second) is (Call a, Call b)
        && a.Function.IsComparison()
        && b.Function.IsComparison()
        && a.Operands.SequenceEqual(b.Operands)
        && Enumerable.Range(-1, 3).All(sign => a.Function.HoldsFor(sign) != b.Function.HoldsFor(sign));

    private Expr ReadApplication(XElement node, Func<string, Expr?> meaning)
    {
        var head = Operand(node, 0);
        var rest = node.Elements().Skip(1).ToLookup(part => part.Name.LocalName is "degree" or "logbase");
        var operands = rest[false].Select(operand => Read(operand, meaning)).ToImmutableArray();
        var qualifier = rest[true].Select(part => Read(Operand(part, 0), meaning)).FirstOrDefault();
        return head.Name.LocalName switch
        {
            "ci" => Call(head, operands),
            "csymbol" => (SymbolOf(head), operands) switch
            {
                ("delay", [var now, { IsZero: true }]) => now,
                ("delay", _) => throw document.Unsupported(head, "a delay", "replace it by a chain of stages"),
                ("rateOf", _) => throw document.Unsupported(head, "`rateOf`", "write out the rate that it stands for"),
                var (other, _) => throw document.Unsupported(head, $"the symbol `{other}`", "write it with core MathML"),
            },
            var name => Applied(head, name, operands, qualifier),
        };
    }

    private Expr Applied(XElement head, string name, ImmutableArray<Expr> operands, Expr? qualifier = null)
    {
        // A comparison with NaN is false in SBML, and has no value in a model.
        if (operands.Contains(nonFinite.Undefined) && SbmlNames.Operators.GetValueOrDefault(name).IsComparison())
        {
            return name == "neq" ? 1 : 0;
        }

        var value = MathOperators.Apply(name, operands, qualifier)
            ?? throw document.Invalid(head, $"there is no `<{name}>` of {Prose.Count(operands.Length, "operand")}");

        // Exact arithmetic calls 1/0 undefined. SBML computes in floating point, so that is left to the run.
        return value != Expr.Undefined ? value
            : operands.All(operand => operand.IsZero) && operands.Length > 1 ? nonFinite.Undefined
            : MathOperators.Apply(name, [.. operands.Select(nonFinite.Inexact)], qualifier)!;
    }
}
