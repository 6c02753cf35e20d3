using System.Text;

namespace EpiLang.Algebra;

/// <summary>
/// The letters that mathematics is written in. The tables are our own because Unicode normalisation needs ICU, which a
/// bare machine lacks and which slows start-up.
/// </summary>
internal static class Letters
{
    private const string SmallGreek = "αβγδεζηθικλμνξοπρστυφχψω";
    private const string CapitalGreek = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ";
    private const string Variants = "ϵϑϰϕϱϖςϐϴ";
    private const string PlainVariants = "εθκφρπσβΘ";

    // The micro, ohm and Planck signs, and subscripts.
    private const string LookAlikes = "\u00B5\u2126\u210E₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ";
    private const string PlainLookAlikes = "μΩh0123456789aehijklmnoprstuvx";

    // The alphabets of the Mathematical Alphanumeric Symbols block, each repeated there in several styles.
    private const string StyledLatin = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    private const string StyledGreek = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡϴΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂ϵϑϰϕϱϖ";

    private static readonly string[] Names =
    [
        "alpha",
        "beta",
        "gamma",
        "delta",
        "epsilon",
        "zeta",
        "eta",
        "theta",
        "iota",
        "kappa",
        "lambda",
        "mu",
        "nu",
        "xi",
        "omicron",
        "pi",
        "rho",
        "sigma",
        "tau",
        "upsilon",
        "phi",
        "chi",
        "psi",
        "omega",
    ];

    /// <summary>The name of each Greek letter, as in <c>beta</c> and <c>Lambda</c>.</summary>
    public static IEnumerable<string> GreekNames => (SmallGreek + CapitalGreek).Select(letter => GreekName(letter)!);

    /// <summary>Removes style and position: <c>𝛽₁</c> becomes <c>β1</c>. Variant forms such as <c>ϕ</c> stay.</summary>
    public static string Unstyled(string text)
    {
        var plain = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            plain.Append(
                rune.Value switch
                {
                    >= 0x1D400 and <= 0x1D6A3 => StyledLatin[(rune.Value - 0x1D400) % StyledLatin.Length].ToString(),
                    >= 0x1D6A8 and <= 0x1D7C9 => StyledGreek[(rune.Value - 0x1D6A8) % StyledGreek.Length].ToString(),
                    >= 0x1D7CE and <= 0x1D7FF => ((char)('0' + (rune.Value - 0x1D7CE) % 10)).ToString(),
                    _ when rune.IsBmp => Translate((char)rune.Value, LookAlikes, PlainLookAlikes).ToString(),
                    _ => rune.ToString(),
                }
            );
        }

        return plain.ToString();
    }

    /// <summary>The mathematical italic form of each Latin and small Greek letter.</summary>
    public static string Italic(string text) =>
        string.Concat(
            text.Select(letter =>
                letter == 'h' ? "\u210E"
                : StyledLatin.IndexOf(letter) is >= 0 and var latin ? char.ConvertFromUtf32(0x1D434 + latin)
                : StyledGreek.IndexOf(letter) is >= 0 and var greek && char.IsLower(letter)
                    ? char.ConvertFromUtf32(0x1D6E2 + greek)
                : $"{letter}"
            )
        );

    /// <summary>The name of a Greek letter in any of its forms, or null for any other character.</summary>
    public static string? GreekName(char letter)
    {
        letter = Translate(letter, Variants, PlainVariants);
        if (SmallGreek.IndexOf(letter) is >= 0 and var small)
        {
            return Names[small];
        }

        return CapitalGreek.IndexOf(letter) is >= 0 and var capital
            ? char.ToUpperInvariant(Names[capital][0]) + Names[capital][1..]
            : null;
    }

    /// <summary>The Greek letter with a name such as <c>beta</c> or <c>Lambda</c>, or null.</summary>
    public static char? GreekLetter(string name) =>
        name.Length > 1 && Array.IndexOf(Names, char.ToLowerInvariant(name[0]) + name[1..]) is >= 0 and var i
            ? (char.IsLower(name[0]) ? SmallGreek : CapitalGreek)[i]
            : null;

    /// <summary>Whether pdflatex can set a letter with an accent in its default font encoding.</summary>
    public static bool IsInBasicLatex(char letter) =>
        letter is >= 'À' and <= 'ž' && !"×÷ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų".Contains(letter);

    private static char Translate(char letter, string from, string to) => from.IndexOf(letter) is >= 0 and var i ? to[i] : letter;
}
