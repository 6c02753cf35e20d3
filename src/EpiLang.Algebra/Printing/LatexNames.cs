using System.Globalization;

namespace EpiLang.Algebra;

/// <summary>Typesets names as a paper would: <c>β1</c>, <c>beta_h</c> and <c>Ih</c> become a letter with a subscript.</summary>
internal static class LatexNames
{
    // Greek letters that look like Latin ones have no command of their own.
    private const string LatinLookingGreek = "ΑΒΕΖΗΙΚΜΝΟΡΤΧο";
    private const string LatinLetters = "ABEZHIKMNOPTXo";
    private const int LongestImpliedSubscript = 2;

    public static string Of(string name)
    {
        if (name.EndsWith('°'))
        {
            return Of(name[..^1]) + "^{*}";
        }

        if (name.IndexOf('[') is > 0 and var bracket)
        {
            var family = Of(name[..bracket]);
            var labels = string.Concat(
                Letters
                    .Unstyled(name[(bracket + 1)..^1])
                    .Select(letter => letter is ',' or '-' or '+' or '.' or ' ' ? $"{letter}" : InText(letter))
            );
            return $@"{(family.Contains('_') ? $"{{{family}}}" : family)}_{{\text{{{labels}}}}}";
        }

        var plain = Letters.Unstyled(name);
        var head = HeadOf(plain);
        var subscript = plain[head.Length..].TrimStart('_');
        var isWord = head.Length > 1 && !IsCommand(head);
        var letter = isWord ? $@"\mathit{{{Spell(head)}}}" : Spell(head);
        return subscript.Length == 0 ? letter : $"{letter}_{{{Spell(subscript)}}}";
    }

    private static string InText(char letter) => char.IsAsciiLetterOrDigit(letter) ? $"{letter}" : $"${Spell(letter)}$";

    private static string HeadOf(string name)
    {
        var stem = name[0] + string.Concat(name.Skip(1).TakeWhile(letter => letter != '_' && !char.IsAsciiDigit(letter)));
        var greek = Letters.GreekNames.FirstOrDefault(word => IsCommand(word) && stem.StartsWith(word, StringComparison.Ordinal));
        if (
            greek is not null
            && (stem.Length == greek.Length || stem.Length == greek.Length + 1 || char.IsUpper(stem[greek.Length]))
        )
        {
            return greek;
        }

        var startsWithLetterOfItsOwn = Letters.GreekName(stem[0]) is not null || stem.Length <= LongestImpliedSubscript;
        return startsWithLetterOfItsOwn && !char.IsSurrogate(stem[0]) ? stem[..1] : stem;
    }

    private static bool IsCommand(string word) =>
        Letters.GreekNames.Contains(word) && !LatinLookingGreek.Any(letter => Letters.GreekName(letter) == word);

    private static string Spell(string text) => IsCommand(text) ? @"\" + text : string.Concat(text.Select(Spell)).TrimEnd();

    private static string Spell(char letter) =>
        letter switch
        {
            '_' => @"\_",
            'ε' => @"\varepsilon ",
            'φ' => @"\varphi ",
            'ϑ' => @"\vartheta ",
            'ϱ' => @"\varrho ",
            'ϖ' => @"\varpi ",
            'ς' => @"\varsigma ",
            _ when LatinLookingGreek.IndexOf(letter) is >= 0 and var i => LatinLetters[i].ToString(),
            _ when Letters.GreekName(letter) is { } name => $@"\{name} ",
            _ when char.IsAsciiLetterOrDigit(letter) => letter.ToString(),
            >= 'À' and <= 'ž' => $@"\text{{{letter}}}",

            // pdflatex has no glyph for other scripts, and the code keeps different names apart.
            _ => $@"\text{{u{((int)letter).ToString("X4", CultureInfo.InvariantCulture)}}}",
        };
}
