namespace EpiLang.Language;

/// <summary>Binds expressions that may use only parameters, directly or through a <c>let</c>.</summary>
internal sealed class ConstantBinder(
    ExpressionBinder expressions, IReadOnlyDictionary<Symbol, Expr> expandedLets, List<Diagnostic> diagnostics)
{
    /// <summary>The expression with its <c>let</c>s written out, or null if something is wrong, which has been reported.</summary>
    public Expr? Bind(ExpressionSyntax syntax, string what)
    {
        var value = expressions.Bind(syntax)?.Substitute(expandedLets);
        if (value is null || value.Rank == Ranks.Parameter)
        {
            return value;
        }

        if (!Ranks.HasLet(value) && expressions.FindName(syntax, IsVarying) is { } name)
        {
            diagnostics.Add(BindingErrors.NotConstant(name.Span, what));
        }

        return null;
    }

    private bool IsVarying(Symbol symbol) => expandedLets.GetValueOrDefault(symbol, symbol).Rank > Ranks.Parameter;
}
