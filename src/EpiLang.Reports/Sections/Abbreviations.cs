namespace EpiLang.Reports;

/// <summary>Names for parts of long formulas, such as <c>k1 = α + μ</c>, each defined once where it first appears.</summary>
internal sealed class Abbreviations
{
    /// <summary>A formula up to this size reads better whole.</summary>
    public const int Comfortable = 70;

    private readonly NextGenerationDerivation derivation;
    private readonly Dictionary<Expr, Symbol> names = [];
    private readonly Dictionary<Symbol, Phrase> undefined = [];
    private readonly Rewriter rewriter;

    /// <param name="derivation">The analysis.</param>
    /// <param name="namesEveryExitRate">
    /// Whether to name all exit rates, as a derivation does, or only those that recur in a long R0.
    /// </param>
    public Abbreviations(NextGenerationDerivation derivation, bool namesEveryExitRate = false)
    {
        this.derivation = derivation;
        rewriter = new Rewriter((node, _) => names.GetValueOrDefault(node));
        var v = derivation.Linear.V;
        var rates = Enumerable
            .Range(0, v.RowCount)
            .Select(i => v[i, i])
            .OfType<Sum>()
            .Distinct()
            .Where(namesEveryExitRate ? _ => true : Recurring())
            .ToList();
        var stem = FreeStem("k", "q", "w", "κ");
        foreach (var rate in rates)
        {
            names[rate] = Symbol.Named($"{stem}{names.Count + 1}");
            undefined[names[rate]] = Phrase.Equation(names[rate], rate);
        }

        foreach (var (compartment, level) in derivation.Dfe.Levels)
        {
            var placeholder = Linearisation.Placeholder(compartment);
            undefined[placeholder] = Phrase.Equation(placeholder, level.Formula, level.Formula is null ? level.Value : null);
        }
    }

    public Expr Shorten(Expr formula) => rewriter.Rewrite(formula);

    /// <summary>Names the entries of a matrix <c>K11</c>, <c>K12</c> and so on, except for zeros.</summary>
    public Matrix<Expr> NameEntries(Matrix<Expr> matrix)
    {
        var stem = FreeStem("K", "G", "M", "Κ");
        return new(matrix.RowCount, matrix.ColumnCount, (i, j) =>
        {
            var name = Symbol.Named($"{stem}{i + 1}{(matrix.RowCount > 9 ? "_" : "")}{j + 1}");
            undefined[name] = Phrase.Equation(name, Shorten(matrix[i, j]));
            return matrix[i, j].IsZero ? Expr.Zero : name;
        });
    }

    /// <summary>"where …", for the names in the formulas that have not been defined yet.</summary>
    public IEnumerable<Block> Define(params IEnumerable<Expr?> shortened)
    {
        var lines = new List<Phrase>();
        var used = shortened
            .OfType<Expr>()
            .SelectMany(formula => formula.Symbols)
            .Distinct()
            .Order<Symbol>(CanonicalOrder.OfFactors)
            .ToList();
        for (var i = 0; i < used.Count; i++)
        {
            if (undefined.Remove(used[i], out var definition))
            {
                lines.Add(definition);
                used.AddRange(definition.Parts.OfType<Formula>().SelectMany(part => part.Value.Symbols));
            }
        }

        return lines.Count == 0 ? [] : [new Paragraph($"where"), new Display([.. lines])];
    }

    private string FreeStem(params string[] stems)
    {
        var taken = derivation
            .Frozen.Model.Structure.Scope.All.Select(declared => Letters.Unstyled(declared.Symbol.Name))
            .ToList();
        return stems.FirstOrDefault(stem =>
            !taken.Exists(name => name.AsSpan().TrimEnd("0123456789_").SequenceEqual(stem) && name != stem)
        )
            ?? stems[0] + "′";
    }

    // A rate is worth a name if a long R0 and its routes show it twice.
    private Func<Expr, bool> Recurring()
    {
        if (derivation.R0 is not { Size: > Comfortable } r0)
        {
            return _ => false;
        }

        List<Expr> shown =
        [
            r0,
            .. derivation
                .Symbolic!.Roots.Select(root => root!.Routes?.ByRoute().ToList() ?? [])
                .Where(routes => routes.Count > 1)
                .SelectMany(routes => routes.Select(route => route.ToExpr())),
        ];
        var nodes = Expr.Subexpressions(shown);
        var uses = nodes.ToDictionary(node => node, node => shown.Count(formula => formula == node));
        for (var i = nodes.Count - 1; i >= 0; i--)
        {
            foreach (var operand in nodes[i].Operands)
            {
                uses[operand] = Math.Min(2, uses[operand] + uses[nodes[i]]);
            }
        }

        return rate => uses.GetValueOrDefault(rate) >= 2;
    }
}
