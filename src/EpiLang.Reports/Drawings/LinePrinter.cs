using System.Globalization;

namespace EpiLang.Reports;

/// <summary>
/// Prints a formula on one line, as on the arrow of a diagram. Control characters, which no name can hold, mark its styles.
/// </summary>
internal sealed class LinePrinter : ExprPrinter
{
    private const char Italic = '\u0001';
    private const char Lower = '\u0002';
    private const char Higher = '\u0003';
    private const char End = '\u0004';

    private static readonly LinePrinter Instance = new();

    protected override string Negation => "−";

    public static IEnumerable<TextRun> Runs(Expr formula)
    {
        var (text, styles, start) = (Instance.Print(formula) + End, new Stack<char>(), 0);
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] > End)
            {
                continue;
            }

            if (i > start)
            {
                var level = styles.Reverse().FirstOrDefault(style => style != Italic);
                yield return new TextRun(
                    text[start..i],
                    level == Lower ? -1
                        : level == Higher ? 1
                        : 0,
                    styles.Contains(Italic)
                );
            }

            start = i + 1;
            if (text[i] == End)
            {
                styles.TryPop(out _);
            }
            else
            {
                styles.Push(text[i]);
            }
        }
    }

    protected override string Infix(string sign) => sign == "-" ? " − " : " + ";

    protected override string Bracket(string text) => $"({text})";

    protected override Printed Name(Symbol symbol)
    {
        var parts = NameParts.Of(new Words(symbol.Name).Text);
        var below = Slanted(parts.Subscript) + (parts.Subscript.Length > 0 && parts.Labels is not null ? "," : "") + parts.Labels;

        // A word needs room to stand apart from the next factor.
        return new Printed(
            $"{Slanted(parts.Head)}{Lower}{below}{End}{(parts.IsStarred ? "*" : "")}",
            parts.IsWord ? Precedence.Power : Precedence.Atom
        );
    }

    protected override Printed Number(DecimalNumber number) =>
        number.Exponent == 0
            ? new Printed(number.Mantissa, Precedence.Atom)
            : new Printed(
                $"{number.Mantissa}×10{Higher}{number.Exponent.ToString(CultureInfo.InvariantCulture)}{End}",
                Precedence.Power
            );

    protected override Printed Quotient(IReadOnlyList<Printed> above, IReadOnlyList<Printed> below) =>
        new(
            Join(above) + (below.Count == 0 ? "" : "/" + (below.Count == 1 ? Join(below) : Bracket(Join(below)))),
            Precedence.Product
        );

    protected override Printed Raise(Expr @base, Expr exponent) =>
        new(
            $"{Print(@base, @base is Symbol ? Precedence.Power : Precedence.Atom)}{Higher}{Print(exponent)}{End}",
            Precedence.Power
        );

    protected override Printed Apply(Function function, ImmutableArray<Expr> arguments) =>
        function switch
        {
            Function.If => new($"{Print(arguments[1])} if {Print(arguments[0])}, else {Print(arguments[2])}", Precedence.Choice),
            _ when function.IsCondition() => Condition(function, function.Sign(), arguments),
            _ when arguments.IsEmpty => new(function.Sign(), Precedence.Atom),
            _ => new($"{function.Sign()}({string.Join(", ", arguments.Select(Print))})", Precedence.Power),
        };

    protected override Printed Summed(Counter counter, Expr body) =>
        new($"Σ{Lower}{Print(counter)}{End} {Print(body, Precedence.Product)}", Precedence.Product);

    private static string Slanted(string part) => part.All(char.IsAsciiDigit) ? part : $"{Italic}{NameParts.Spelled(part)}{End}";

    private static bool IsWordy(Printed factor) => factor.Precedence == Precedence.Power && !factor.Text.Contains(Higher);

    private string Join(IReadOnlyList<Printed> factors)
    {
        var text = Fit(factors[0], Precedence.Power);
        foreach (var (before, factor) in factors.Zip(factors.Skip(1)))
        {
            var isApart = IsWordy(before) || IsWordy(factor);
            var next = Fit(factor, Precedence.Power);
            text +=
                (
                    char.IsAsciiDigit(next[0]) ? "·"
                    : isApart ? " "
                    : ""
                ) + next;
        }

        return text;
    }
}
