namespace EpiLang.Interchange;

/// <summary>
/// SBML's INF and NaN. A model's formulas are exact and have neither, but a run computes in floating point, so they are
/// formulas over a parameter that is 0.
/// </summary>
internal sealed class NonFinite(NamePool names)
{
    private readonly Symbol zero = Symbol.Named(names.Fresh("zero"));

    public Symbol Infinity { get; } = Symbol.Named(names.Fresh("infinity"));

    public Symbol Undefined { get; } = Symbol.Named(names.Fresh("undefined"));

    public IEnumerable<Variable> Definitions(XElement origin) =>
        [
            new(zero, origin) { Start = Expr.Zero, Need = Need.IfUsed },
            new(Infinity, origin) { Rule = 1 / zero, Need = Need.IfUsed },
            new(Undefined, origin) { Rule = Expr.Apply(Function.Log, zero - 1), Need = Need.IfUsed },
        ];

    public Expr Number(double value) =>
        value switch
        {
            double.NaN => Undefined,
            double.PositiveInfinity => Infinity,
            double.NegativeInfinity => -Infinity,
            _ => Expr.Number(Rational.FromDouble(value)),
        };

    /// <summary>The same value, in a form that is not worked out until the run.</summary>
    public Expr Inexact(Expr value) => value is Constant ? value + zero : value;
}
