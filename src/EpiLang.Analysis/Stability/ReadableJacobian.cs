namespace EpiLang.Analysis;

internal static class ReadableJacobian
{
    /// <summary>The Jacobian with each entry in its shortest form.</summary>
    /// <param name="model">The model.</param>
    /// <param name="keepsLets">Whether a sum that a <c>let</c> names, such as N, is shown by that name.</param>
    public static Matrix<Expr> Of(Model model, bool keepsLets)
    {
        var field = AnalysisBudget.Field(model.Values.ValueOf);
        var names = model.Lets.Where(let => keepsLets).ToLookup(let => model.Expand(let.Symbol), let => let.Symbol);
        var namer = new Rewriter((node, _) => node is Sum ? names[node].FirstOrDefault() : null);
        return model
            .Jacobian()
            .Map(entry =>
                entry.IsZero ? entry : CommonFactors.Shortest(namer.Rewrite(entry), field.Simplify(namer.Rewrite(entry)))
            );
    }
}
