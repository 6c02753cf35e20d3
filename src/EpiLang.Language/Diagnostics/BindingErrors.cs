using static EpiLang.Language.Diagnostic;

namespace EpiLang.Language;

/// <summary>Codes 2xx: statements that are well formed but do not fit together.</summary>
internal static class BindingErrors
{
    public static Diagnostic UnknownName(TextSpan name, string? nearest, string otherwise) =>
        Error(
                201,
                name,
                $"`{name.Text}` is not declared",
                name.Text is "Rt"
                        ? "`Rt` is an output of a simulation, and cannot be used within a model; write it out with a `let`"
                    : nearest is null ? otherwise
                    : $"did you mean `{nearest}`? If not, {otherwise}"
            )
            .Proposing(nearest);

    public static Diagnostic ImplicitProduct(TextSpan span, string product)
    {
        var (fix, replacement) = Products.Advice(span, product);
        return Error(202, span, $"`{span.Text}` is not declared, and looks like a product", fix).Proposing(replacement);
    }

    public static Diagnostic NotAFunction(TextSpan name, bool isOfTime)
    {
        var (fix, replacement) = isOfTime
            ? ($"write `{name.Text}` without `(t)`", null)
            : Products.Advice(name, $"{name.Text}*(…)");
        return Error(202, name, $"`{name.Text}` is not a function", fix).Proposing(replacement);
    }

    public static Diagnostic PowerOfE(TextSpan name)
    {
        var isBracketed = name.Source.Text.AsSpan(name.End).StartsWith("^(");
        return Error(201, name, "`e` is not declared", "write a power of e as `exp(x)`") with
        {
            Remedy = isBracketed ? new Remedy(name with { End = name.End + 1 }, "exp") : null,
        };
    }

    public static Diagnostic Delay(TextSpan call, string name) =>
        Error(
            202,
            call,
            $"`{call.Text}` looks like a delay, and a model has only the present value of `{name}`",
            "let individuals pass through a compartment for the wait, as in `E -> I @ 1/τ per capita`; several in a row make it sharper"
        );

    public static Diagnostic AmbiguousName(TextSpan name, IEnumerable<string> matches) =>
        Error(
            203,
            name,
            $"`{name.Text}` could mean {Prose.List(matches.Select(match => $"`{match}`"), "or")}",
            "write the one you mean exactly as it is declared"
        );

    public static Diagnostic Duplicate(TextSpan span, string what, TextSpan first) =>
        Error(204, span, $"{what} is already given on line {first.Line}", "delete or rename one of the two");

    public static Diagnostic Cycle(TextSpan span, IReadOnlyList<string> path) =>
        Error(
            205,
            span,
            $"`{path[0]}` is defined in terms of itself: {string.Join(" → ", path)} → {path[0]}",
            "give one of these a value that does not use the others"
        );

    public static Diagnostic NotConstant(TextSpan name, string what) =>
        Error(
            206,
            name,
            $"{what} cannot use `{name.Text}`, which changes with time",
            "use only numbers and parameters here; a quantity that changes is declared with `let`"
        );

    public static Diagnostic WrongKind(TextSpan name, string actual, string wanted, string fix) =>
        Error(207, name, $"`{name.Text}` is {actual}, not {wanted}", fix);

    public static Diagnostic UnknownFunction(TextSpan name, string? nearest, IEnumerable<string> known) =>
        Error(
            208,
            name,
            $"there is no function `{name.Text}`",
            name.Text is "incidence" or "cumulative" or "peak" or "peak_time" or "final"
                    ? "with one argument, `incidence` is an output of `simulate` and `fit`; "
 + "`peak`, `peak_time` and `final` are of `sweep`; `cumulative` is of all three"
                : nearest is null ? $"the functions are {string.Join(", ", known)}"
                : $"write {nearest}"
        );

    public static Diagnostic ArgumentCount(TextSpan call, string function, string wanted, int given) =>
        Error(209, call, $"`{function}` takes {wanted}, but is given {given}", $"give it {wanted}");

    public static Diagnostic NotAnEndpoint(TextSpan span) =>
        Error(210, span, $"a flow cannot start or end at `{span.Text}`", "name a compartment, or write `0` for the outside");

    public static Diagnostic FlowToItself(TextSpan span) =>
        Error(210, span, $"this flow goes from `{span.Text}` to itself, and changes nothing", "change its source or its target");

    public static Diagnostic PerCapitaFromOutside(TextSpan span) =>
        Error(
            210,
            span,
            "`per capita` multiplies by the source, but this flow comes from outside",
            "write the whole rate, as in `0 -> S @ b*N`"
        );

    public static Diagnostic BothForms(TextSpan span, string name, TextSpan equation) =>
        Error(
            211,
            span,
            $"`{name}` has an equation on line {equation.Line}, so it cannot be in a flow too",
            $"add this flow's rate to the equation, or write all changes of `{name}` as flows"
        );

    public static Diagnostic NoFiniteValue(TextSpan span, string what) =>
        Error(
            212,
            span,
            $"{what} is not a finite number",
            "look for a division by zero, a root or logarithm of a negative number, or a power above 1e308"
        );

    public static Diagnostic EmptyRange(TextSpan span) =>
        Error(213, span, "this range does not go upwards", "write the smaller end first, as in `0..100`");

    public static Diagnostic NoCompartments(TextSpan span) =>
        Error(214, span, "the model has no compartments", "declare them, as in `compartment S = 999, I = 1, R`");

    public static Diagnostic TimeDeclared(TextSpan name) =>
        Error(215, name, "`t` is the time, and cannot be declared", "choose another name, such as `T` or `τ`");

    public static Diagnostic WrongManner(TextSpan word, string keyword) =>
        Error(
            216,
            word,
            $"only what `{keyword}` declares can be `{word.Text}`",
            $"delete the word, or declare this with `{keyword}`"
        );

    public static Diagnostic VariablesOnNonLet(TextSpan name, string variable) =>
        Error(
            216,
            name,
            $"only a `let` can have variables, but `{name.Text}` is given `({variable})`",
            $"write `{name.Text}` without `({variable})`; for a function, write `let {name.Text}({variable}) = …`"
        );

    public static Diagnostic FunctionWithoutArguments(TextSpan name, string signature) =>
        Error(209, name, $"`{name.Text}` is a function, and needs its arguments", $"write it as `{signature}`");

    public static Diagnostic Misplaced(TextSpan span, string what, string fix) =>
        Error(216, span, $"{what} cannot stand here", fix);

    public static Diagnostic LetWithoutBody(TextSpan name) =>
        Error(
            216,
            name,
            $"`let {name.Text}` names nothing",
            $"write `let {name.Text} = …`, or `param {name.Text}` for a parameter"
        );

    public static Diagnostic RangeOnNonParameter(TextSpan span) =>
        Error(216, span, "only a parameter can have a range", "delete the range, or move the value into a `param`");

    public static Diagnostic UnknownScenario(string name, IReadOnlyList<string> known) =>
        Error(
            217,
            null,
            $"the model has no scenario `{name}`",
            known.Count == 0 ? $"add `scenario {name} {{ … }}` to the model" : $"choose {Prose.List(known, "or")}"
        );

    public static Diagnostic MissingValues(IReadOnlyList<Parameter> missing) =>
        Error(
            218,
            missing[0].Span,
            $"{Prose.List(missing.Select(parameter => $"`{parameter.Name}`"))} {(missing.Count == 1 ? "has" : "have")} no value",
            $"write `param {missing[0].Name} = …` in the model, or pass `--set {missing[0].Name}=…`"
        );

    public static Diagnostic UnknownExpectation(TextSpan name) =>
        Error(
            219,
            name,
            $"`expect {name.Text}` is not something that can be checked",
            "write `expect R0 = …`, `expect dfe S = …`, `expect endemic I = …` or `expect sensitivity β = …`"
        );
}
