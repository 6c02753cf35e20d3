using System.Text.RegularExpressions;

namespace EpiLang.Tests.Support;

public enum Grouping
{
    /// <summary>One term for each flow, through the model's lets.</summary>
    ByFlow,

    /// <summary>Everything multiplied out.</summary>
    Expanded,

    /// <summary>Multiplied out, and then with shared factors pulled out again.</summary>
    Nested,

    /// <summary>Over one denominator, and factored.</summary>
    Factored,
}

/// <summary>Writes a model that has flows again with equations.</summary>
internal static partial class AsEquations
{
    public static Model Rewrite(string text, Grouping grouping) => Model.Parse(Text(text, grouping));

    public static string Text(string text, Grouping grouping)
    {
        var model = Model.Parse(text);
        var equations = model.State.Select(
            (compartment, i) => $"d{compartment}/dt = {Group(model, model.Derivatives[i], grouping)}"
        );
        return FlowOrEquation().Replace(text, "") + "\n" + string.Join("\n", equations);
    }

    private static Expr Group(Model model, Expr rate, Grouping grouping)
    {
        var (expanded, field) = (Expansion.Gather(model.Expand(rate)), new FunctionField(new WorkBudget(long.MaxValue)));
        return grouping switch
        {
            Grouping.ByFlow => rate,
            Grouping.Expanded => expanded,
            Grouping.Nested => CommonFactors.Nest(expanded),
            _ => field.ToExpr(field.From(expanded)),
        };
    }

    [GeneratedRegex(@"^([^#\n]*->.*|d\w+/dt.*|\w+' *=.*)$", RegexOptions.Multiline)]
    private static partial Regex FlowOrEquation();
}
