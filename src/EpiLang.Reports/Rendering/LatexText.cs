namespace EpiLang.Reports;

/// <summary>Makes any text safe for LaTeX, so that nothing in a model's descriptions can become a command.</summary>
internal static class LatexText
{
    public static string Escape(string text) => string.Concat(Letters.Unstyled(text).Select(Escape));

    private static string Escape(char letter) =>
        letter switch
        {
            '#' or '$' or '%' or '&' or '_' or '{' or '}' => "\\" + letter,
            '\\' => @"\textbackslash{}",
            '^' => @"\textasciicircum{}",
            '~' => @"\textasciitilde{}",
            '<' or '>' or '|' => $"${letter}$",
            '…' => @"\dots{}",
            '–' => "--",
            '×' => @"$\times$",
            '’' => "'",
            '"' => "''",
            >= ' ' and < '\x7F' => letter.ToString(),
            >= 'À' and <= 'ž' => letter.ToString(),
            _ when Letters.GreekName(letter) is not null => $"${LatexNames.Of(letter.ToString())}$",
            _ => char.IsControl(letter) ? " " : "?",
        };
}
