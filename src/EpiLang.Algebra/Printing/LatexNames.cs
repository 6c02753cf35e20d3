using System.Globalization;

namespace EpiLang.Algebra;

/// <summary>Sets the <see cref="NameParts"/> of a name in LaTeX.</summary>
internal static class LatexNames
{
    // Greek letters that look like Latin ones have no command of their own.
    private const string LatinLetters = "ABEZHIKMNOPTXo";

    public static string Of(string name)
    {
        var parts = NameParts.Of(name);
        var text = parts.IsWord ? $@"\mathit{{{Spell(parts.Head)}}}" : Spell(parts.Head);
        text += parts.Subscript.Length == 0 ? "" : $"_{{{Spell(parts.Subscript)}}}";
        if (parts.Labels is { } labels)
        {
            text = $@"{(text.Contains('_') ? $"{{{text}}}" : text)}_{{\text{{{string.Concat(labels.Select(InText))}}}}}";
        }

        return parts.IsStarred ? text + "^{*}" : text;
    }

    private static string InText(char letter) =>
        letter switch
        {
            '"' => "",
            '<' or '>' or '|' => Outside($"{{{letter}}}"),
            '{' or '}' or '#' or '$' or '%' or '&' => Outside($@"\{letter}"),
            '\\' => Outside(@"\backslash"),
            _ => char.IsAsciiLetterOrDigit(letter) || ",-+. ()/:;=!?*@'".Contains(letter) ? $"{letter}" : Outside(Spell(letter)),
        };

    // A dollar sign within the text would end the whole formula in Markdown.
    private static string Outside(string mathematics) => $@"}}{mathematics}\text{{";

    private static string Spell(string text) =>
        NameParts.IsLetterName(text) ? @"\" + text : string.Concat(text.Select(Spell)).TrimEnd();

    private static string Spell(char letter) =>
        letter switch
        {
            '_' => @"\_",
            ',' => ",",
            'ε' => @"\varepsilon ",
            'φ' => @"\varphi ",
            'ϑ' => @"\vartheta ",
            'ϱ' => @"\varrho ",
            'ϖ' => @"\varpi ",
            'ς' => @"\varsigma ",
            _ when NameParts.LatinLookingGreek.IndexOf(letter) is >= 0 and var i => LatinLetters[i].ToString(),
            _ when Letters.GreekName(letter) is { } name => $@"\{name} ",
            _ when char.IsAsciiLetterOrDigit(letter) => letter.ToString(),
            >= 'À' and <= 'ž' when Letters.IsInBasicLatex(letter) => $@"\text{{{letter}}}",

            // pdflatex has no glyph for other scripts, and the code keeps different names apart.
            _ => $@"\text{{u{((int)letter).ToString("X4", CultureInfo.InvariantCulture)}}}",
        };
}
