namespace EpiLang.Interchange;

/// <summary>What differs among the languages of scripts, apart from their templates. A format's holes are its operands.</summary>
internal sealed record Dialect
{
    // What every template declares or is given.
    private const string Shared =
        "t y p after event side exp log log10 sqrt sin cos tan asin acos atan sinh cosh tanh abs min max floor ";

    public static Dialect Python { get; } =
        new()
        {
            Extension = "py",
            Keywords =
                "False None True and as assert async await break class continue def del elif else except finally for from global "
                + "if import in is lambda nonlocal not or pass raise return try while with yield",
            Globals = Shared + "np float copy factorial",
            Comment = "#",
            Assignment = "{0} = {1}",
            Member = "{0}.{1}",
            Entry = "{0}[{1}]",
            FirstIndex = 0,
            Power = "**",
            Choice = "({1} if {0} else {2})",
            AsNumber = "float({0})",
            Logic = ["and", "or", "not ({0})"],
            Booleans = ["False", "True"],
            List = ["[", ",", "]"],
            Branch = ["if event == {0}:", ""],
            Zeros = "np.zeros(({0}, {0}))",
            Return = "return {0}",
            Radius = "max(abs(np.linalg.eigvals(F @ np.linalg.inv(V))))",
            Interpolation = ["np.interp(t, {0}, {1})", "{1}[max(np.searchsorted({0}, t, \"right\") - 1, 0)]"],
            FunctionName = name =>
                name switch
                {
                    "min" or "max" or "abs" or "factorial" => name,
                    "asin" or "acos" or "atan" => "np.arc" + name[1..],
                    "NaN" => "np.nan",
                    _ => "np." + name,
                },
        };

    public static Dialect R { get; } =
        new()
        {
            Extension = "R",
            Keywords =
                "if else repeat while function for in next break TRUE FALSE NULL Inf NaN NA NA_integer_ NA_real_ NA_complex_ "
                + "NA_character_",
            Globals = Shared + "pi",
            Comment = "#",
            Assignment = "{0} <- {1}",
            Member = "{0}${1}",
            Entry = "{0}[{1}]",
            FirstIndex = 1,
            Power = "^",
            Choice = "(if ({0}) {1} else {2})",
            AsNumber = "({0})",
            Logic = ["&&", "||", "!({0})"],
            Booleans = ["FALSE", "TRUE"],
            List = ["c(", ",", ")"],
            Branch = ["if (event == {0}) {{", "}"],
            Zeros = "matrix(0, {0}, {0})",
            Return = "{0}",
            Radius = "max(Mod(eigen(F %*% solve(V), only.values = TRUE)$values))",
            Interpolation = ["approx({0}, {1}, t, rule = 2)$y", "{1}[max(findInterval(t, {0}), 1)]"],
            FunctionName = name => name == "ceil" ? "ceiling" : name,
        };

    public static Dialect Octave { get; } =
        new()
        {
            Extension = "m",
            Keywords =
                "break case catch classdef continue do else elseif end end_try_catch end_unwind_protect endarguments endclassdef "
                + "endenumeration endevents endfor endfunction endif endmethods endparfor endproperties endspmd endswitch endwhile "
                + "for function global if otherwise parfor persistent return spmd switch try until unwind_protect "
                + "unwind_protect_cleanup while",
            Globals = Shared + "pi NaN ceil factorial merge double linear lookup result ans nargin nargout varargin varargout",
            Comment = "%",
            Assignment = "{0} = {1};",
            Member = "{0}.{1}",
            Entry = "{0}({1})",
            FirstIndex = 1,
            Power = "^",
            Choice = "merge({0}, {1}, {2})",
            AsNumber = "double({0})",
            Logic = ["&&", "||", "!({0})"],
            Booleans = ["false", "true"],
            List = ["[", ";", "]"],
            Continuation = " ...",
            Branch = ["if event == {0}", "end"],
            Zeros = "zeros({0})",
            Return = "result = {0};",
            Radius = "max(abs(eig(F / V)))",
            Interpolation = ["linear({0}, {1}, t)", "{1}(max(lookup({0}, t), 1))"],
            FunctionName = name => name,
        };

    public required string Extension { get; init; }

    public required string Keywords { get; init; }

    /// <summary>The names that a local variable must not hide.</summary>
    public required string Globals { get; init; }

    public required string Comment { get; init; }

    public required string Assignment { get; init; }

    public required string Member { get; init; }

    public required string Entry { get; init; }

    public required int FirstIndex { get; init; }

    public required string Power { get; init; }

    /// <summary>The holes are the condition and the two values.</summary>
    public required string Choice { get; init; }

    /// <summary>A condition as 1 or 0.</summary>
    public required string AsNumber { get; init; }

    /// <summary>And, or, and the format of not.</summary>
    public required ImmutableArray<string> Logic { get; init; }

    public required ImmutableArray<string> Booleans { get; init; }

    /// <summary>What opens a list, parts its items, and closes it.</summary>
    public required ImmutableArray<string> List { get; init; }

    /// <summary>What ends a line that goes on inside brackets.</summary>
    public string Continuation { get; init; } = "";

    /// <summary>The first and last lines of what one event does.</summary>
    public required ImmutableArray<string> Branch { get; init; }

    public required string Zeros { get; init; }

    public required string Return { get; init; }

    /// <summary>The spectral radius of F·V⁻¹.</summary>
    public required string Radius { get; init; }

    /// <summary>A series at time t, from its times and values: linear, and stepwise.</summary>
    public required ImmutableArray<string> Interpolation { get; init; }

    public required Func<string, string> FunctionName { get; init; }

    public static string Fill(string format, params object[] operands) =>
        string.Format(CultureInfo.InvariantCulture, format, operands);
}
