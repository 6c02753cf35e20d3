namespace EpiLang.Language;

/// <summary>Binds the <c>index</c> lines. It runs first, as every other declaration may need their sizes.</summary>
internal sealed class IndexBinder(Sizes sizes, DataFiles files, List<Diagnostic> diagnostics)
{
    /// <summary>The names of indices that had errors. Whatever uses them is not reported again.</summary>
    public HashSet<string> Broken { get; } = [];

    /// <summary>The value of an expression made of numbers alone, if it is a whole number of a sane size.</summary>
    public static int? WholeNumber(ExpressionSyntax syntax) =>
        Fold(syntax) is Constant { Value: { IsInteger: true } whole } && whole.Abs() <= int.MaxValue / 2
            ? (int)whole.Numerator
            : null;

    public Dictionary<string, IndexSet> Bind(IEnumerable<IndexSyntax> lines)
    {
        var (indices, first) = (new Dictionary<string, IndexSet>(), new Dictionary<string, TextSpan>());
        foreach (var line in lines)
        {
            if (!first.TryAdd(line.Name.Text, line.Name.Span))
            {
                diagnostics.Add(BindingErrors.Duplicate(line.Name.Span, $"the index `{line.Name.Text}`", first[line.Name.Text]));
            }
            else if ((line.IsRange ? BindRange(line) : BindLabels(line)) is { } index)
            {
                indices[index.Name] = index;
            }
            else
            {
                Broken.Add(line.Name.Text);
            }
        }

        return indices;
    }

    private static Expr? Fold(ExpressionSyntax syntax) =>
        syntax switch
        {
            NumberSyntax { Value: { } value } => Expr.Number(value),
            OperatorSyntax @operator
                when @operator.Operands.Select(Fold).OfType<Expr>().ToImmutableArray() is var x
                    && x.Length == @operator.Operands.Length => @operator.Build(x),
            _ => null,
        };

    private IndexSet? BindRange(IndexSyntax line)
    {
        var span = line.Items[0].Span.To(line.Items[1].Span);
        var ((first, wrongFirst), (last, wrongLast)) = (sizes.Bound(line.Items[0]), sizes.Bound(line.Items[1]));
        var problem = (wrongFirst ?? wrongLast) switch
        {
            { } wrong => wrong,
            _ when last < first && line.Items.All(item => WholeNumber(item) is not null) => BindingErrors.EmptyRange(span),
            _ when last < first => SizeErrors.NoLabels(span, first!.Value, last!.Value),
            _ when !(last - first < Limits.Labels) => StrataErrors.TooLarge(span, "label", Limits.Labels),
            _ => null,
        };
        diagnostics.AddRange(problem is null ? [] : [problem]);
        return problem is null ? IndexSet.Range(line.Name.Text, first!.Value, last!.Value) : null;
    }

    private IndexSet? BindLabels(IndexSyntax line)
    {
        if (line.Items is [CallSyntax { Name.Text: "csv" } call])
        {
            return files.Read(call, table => table.Labels()) is { } labels ? new IndexSet(line.Name.Text, [.. labels]) : null;
        }

        var seen = new Dictionary<string, TextSpan>();
        foreach (var item in line.Items)
        {
            var label = item is TextSyntax text ? text.Value : item.Span.Text;
            if (!seen.TryAdd(label, item.Span))
            {
                diagnostics.Add(BindingErrors.Duplicate(item.Span, $"the label `{label}`", seen[label]));
            }
        }

        return new IndexSet(line.Name.Text, [.. seen.Keys]);
    }
}
