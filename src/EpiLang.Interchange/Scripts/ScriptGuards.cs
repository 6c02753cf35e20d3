namespace EpiLang.Interchange;

/// <summary>Gives a script's rates the <see cref="RateGuards"/> that they can need. The others stay as written.</summary>
internal static class ScriptGuards
{
    public static Model Apply(PlainModel plain)
    {
        var (model, structure, guards) = (plain.Model, plain.Model.Structure, new RateGuards(plain.Model));
        var mayBeEmpty = Divisors(model).Any(total => MayBeEmpty(plain, total));
        Expr Guard(Expr rate, Expr? source = null) => mayBeEmpty || MayCancel(rate) ? guards.Guard(rate, source) : rate;

        var guarded = structure with
        {
            Lets = [.. structure.Lets.Select(let => let with { Body = Guard(let.Body) })],
            Flows = [.. structure.Flows.Select(flow => flow with { Rate = Guard(flow.Rate, flow.Source) })],
            Equations = [.. structure.Equations.Select(equation => equation with { Value = Guard(equation.Value) })],
        };
        return new Model(guarded, model.Values);
    }

    // As 1 - exp(-a*I) and 1 - (1 - p)^I do when I is tiny.
    private static bool MayCancel(Expr rate) =>
        Expr.Subexpressions([rate])
            .Where(node => node.Rank >= Ranks.Let)
            .Any(node =>
                node is Call { Function: Function.Exp or Function.Log }
                || (node is Power && (node.Exponent is not Constant || node.Base.Terms.Contains(Expr.One)))
            );

    private static IEnumerable<Expr> Divisors(Model model) =>
        Expr.Subexpressions(model.Derivatives.Concat(model.Lets.Select(let => let.Body)))
            .Where(node => node is Power { Exponent: Constant { Value.Sign: < 0 } })
            .Select(node => model.Expand(node.Base))
            .Where(Ranks.HasCompartment)
            .Distinct();

    // A total that starts above 0 stays there if no event changes it, and it is constant or has an inflow when empty.
    private static bool MayBeEmpty(PlainModel plain, Expr total)
    {
        var model = plain.Model;
        bool IsPositive(Expr value, Func<Symbol, Expr> levelOf) =>
            WithLevels(value, levelOf) is { Rank: < Ranks.Time } constant && model.ValueOf(constant) > 0;

        if (IsPositive(total, _ => Expr.Zero))
        {
            return false;
        }

        var startsEmpty = !IsPositive(total, cell => model.Compartments[cell.Index()].Initial);
        if (startsEmpty || plain.Events.Any(each => Changes(each, total)))
        {
            return true;
        }

        var members = total.Symbols.Where(Ranks.HasCompartment);
        var parts = members.Select(cell => new Differentiator(cell).Differentiate(total) * model.Derivatives[cell.Index()]);
        var change = Expr.Add(parts);
        return !change.IsZero && !IsPositive(model.Expand(change), _ => Expr.Zero);
    }

    private static bool Changes(PlainEvent each, Expr total) =>
        WithLevels(total, cell => each.Assignments.LastOrDefault(setting => setting.Target == cell)?.Value ?? cell) != total;

    private static Expr WithLevels(Expr expression, Func<Symbol, Expr> levelOf) =>
        new Rewriter((node, self) => node is Symbol cell && cell.HasCompartment() ? levelOf(cell) : self.RewriteOperands(node))
            .Rewrite(expression);
}
