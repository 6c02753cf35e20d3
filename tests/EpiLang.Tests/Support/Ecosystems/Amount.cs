using System.Globalization;

namespace EpiLang.Tests.Support;

/// <summary>
/// The text of an expression, and its value at the disease-free state. The value is a decimal so that
/// <c>1 - 0.7 - 0.3</c> is exactly 0, as it is in the language, and opens no route of transmission.
/// </summary>
internal sealed record Amount(string Text, decimal Value)
{
    public static Amount One { get; } = Number(1);

    private bool IsSum { get; init; }

    private bool IsProduct { get; init; }

    private string AsFactor => IsSum ? $"({Text})" : Text;

    private string AsDivisor => IsSum || IsProduct ? $"({Text})" : Text;

    public static Amount operator +(Amount a, Amount b) => new($"{a.Text} + {b.Text}", a.Value + b.Value) { IsSum = true };

    public static Amount operator -(Amount a, Amount b) => new($"{a.Text} - {b.AsFactor}", a.Value - b.Value) { IsSum = true };

    public static Amount operator *(Amount a, Amount b) =>
        a == One ? b
        : b == One ? a
        : new Amount($"{a.AsFactor}*{b.AsFactor}", a.Value * b.Value) { IsProduct = true };

    public static Amount operator /(Amount a, Amount b) =>
        b == One ? a : new Amount($"{a.AsFactor}/{b.AsDivisor}", a.Value / b.Value) { IsProduct = true };

    public static Amount Number(decimal value) => new(value.ToString("0.############", CultureInfo.InvariantCulture), value);

    public static Amount Sum(IEnumerable<Amount> terms) => terms.Aggregate((sum, term) => sum + term);

    public override string ToString() => Text;
}
