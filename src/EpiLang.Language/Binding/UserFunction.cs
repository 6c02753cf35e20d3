namespace EpiLang.Language;

/// <summary>A <c>let</c> with variables. Each call is written out, so no later stage knows of functions.</summary>
/// <param name="Syntax">Its declaration.</param>
/// <param name="Variables">What stands for each variable in the body.</param>
/// <param name="Body">Its value; null if that has errors, which have been reported.</param>
internal sealed record UserFunction(DeclarationSyntax Syntax, ImmutableArray<Symbol> Variables, Expr? Body)
{
    public string Name => Syntax.Target.Name.Text;

    public string Signature => $"{Name}({string.Join(", ", Syntax.Variables.Select(variable => variable.Text))})";

    public Expr? At(IEnumerable<Expr> arguments) => Body?.Substitute(Variables.Zip(arguments).ToDictionary());
}
