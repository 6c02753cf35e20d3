namespace EpiLang.Interchange;

/// <summary>The namespaces and symbols that SBML files are written with.</summary>
internal static class SbmlNames
{
    public const string Symbols = "http://www.sbml.org/sbml/symbols/";

    public static XNamespace Level3 { get; } = "http://www.sbml.org/sbml/level3/version2/core";

    public static XNamespace MathMl { get; } = "http://www.w3.org/1998/Math/MathML";

    public static XNamespace Xhtml { get; } = "http://www.w3.org/1999/xhtml";

    /// <summary>For annotations with what SBML has no place for: the time span, ranges, and the overrides of R0.</summary>
    public static XNamespace Own { get; } = "urn:epilang:sbml:1";

    /// <summary>The MathML operators that are a function of ours, argument for argument.</summary>
    public static ImmutableDictionary<string, Function> Operators { get; } =
        new Dictionary<string, Function>
        {
            ["exp"] = Function.Exp,
            ["ln"] = Function.Log,
            ["sin"] = Function.Sin,
            ["cos"] = Function.Cos,
            ["tan"] = Function.Tan,
            ["arcsin"] = Function.Asin,
            ["arccos"] = Function.Acos,
            ["arctan"] = Function.Atan,
            ["sinh"] = Function.Sinh,
            ["cosh"] = Function.Cosh,
            ["tanh"] = Function.Tanh,
            ["factorial"] = Function.Factorial,
            ["abs"] = Function.Abs,
            ["min"] = Function.Min,
            ["max"] = Function.Max,
            ["floor"] = Function.Floor,
            ["ceiling"] = Function.Ceil,
            ["lt"] = Function.Less,
            ["leq"] = Function.LessOrEqual,
            ["gt"] = Function.Greater,
            ["geq"] = Function.GreaterOrEqual,
            ["eq"] = Function.Equal,
            ["neq"] = Function.NotEqual,
            ["and"] = Function.And,
            ["or"] = Function.Or,
            ["not"] = Function.Not,
        }.ToImmutableDictionary();
}
