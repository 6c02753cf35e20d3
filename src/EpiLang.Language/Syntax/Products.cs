namespace EpiLang.Language;

/// <summary>How to write a product in the place of something that its author read as one factor.</summary>
internal static class Products
{
    /// <summary>In brackets after <c>/</c> or <c>^</c>, since <c>a/2N</c> does not mean <c>a/2*N</c>.</summary>
    public static string InPlaceOf(TextSpan span, string product) => IsBound(span) ? $"({product})" : product;

    /// <summary>What to say of a product without its stars, and the text to put there if that is sure.</summary>
    public static (string Fix, string? Replacement) Advice(TextSpan span, string product) =>
        IsWhole(span, product) && InPlaceOf(span, product) is var written
            ? ($"a product needs its `*`: write `{written}`", written.Replace("(…)", ""))
            : ("a product needs its `*`, and here also brackets round it, as in `a/(2*N)`", null);

    // The brackets cannot be placed if the last factor goes on, as in a/2N^2.
    private static bool IsWhole(TextSpan span, string product) =>
        !IsBound(span)
        || !(
            product.EndsWith('(')
            || span.Source.Text.AsSpan(span.End).TrimStart(' ') is ['^' or '(' or '[' or '²' or '³', ..] or ['*', '*', ..]
        );

    private static bool IsBound(TextSpan span) =>
        span.Source.Text.AsSpan(..span.Start).TrimEnd(' ') is [.., '/' or '÷' or '^'] or [.., '*', '*'];
}
