using EpiLang.Studies;

namespace EpiLang.Cli;

/// <summary>Reads the values of <c>--vary</c>.</summary>
internal static class VaryFlag
{
    public const string HelpName = "NAME=A:B:N|NAME=X,Y";
    public const string Form = "write a range as `--vary β=0.1:0.8:100` (first, last, how many), or a list as `--vary h=0.1,0.5`";

    public static Variation Read(string text)
    {
        var (name, values) = ModelCommand.SplitAssignment("--vary", text, Form);
        var isRange = values.Contains(':');
        var numbers = Array.ConvertAll(values.Split(isRange ? ':' : ','), part =>
            Numbers.Parse(part) ?? throw CliErrors.BadOption("--vary", text, Form)
        );
        return numbers switch
        {
            _ when !isRange => Variation.List(name, numbers),
            [var first, var last, >= 1 and < 1e15 and var count] when double.IsInteger(count) =>
                Variation.Range(name, first, last, (long)count),
            _ => throw CliErrors.BadOption("--vary", text, Form),
        };
    }
}
