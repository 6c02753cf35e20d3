namespace EpiLang.Reports;

/// <summary>
/// Makes the mathematics of a document fit a page. A long sum is split into its terms, between which a line may break. In any
/// other long formula the widest parts get names, which are defined after the block.
/// </summary>
internal sealed class PageFitter
{
    private const int MostMatrixColumns = 10;
    private const int FewestDigits = 3;

    private readonly double page;
    private readonly Wording wording;
    private readonly string stem;
    private readonly Dictionary<Expr, Expr> names = [];
    private readonly Queue<Expr> undefined = [];

    private PageFitter(List<Block> document, double page, Wording wording, string letters)
    {
        (this.page, this.wording) = (page, wording);
        var taken = document
            .SelectMany(FormulasIn)
            .SelectMany(formula => formula.Symbols)
            .Select(each => NameParts.Of(each.Name));
        var heads = taken.Where(name => name.Subscript.Length > 0).Select(name => name.Head).ToHashSet();
        stem = letters.Select(letter => $"{letter}").FirstOrDefault(letter => !heads.Contains(letter), "Aux");
    }

    /// <param name="document">The blocks.</param>
    /// <param name="page">The width of a line, in ems.</param>
    /// <param name="wording">The language to put them in.</param>
    /// <param name="letters">Those that the names of parts may start with, the most wanted first.</param>
    public static List<Block> Fit(IEnumerable<Block> document, double page, Wording wording, string letters = "ABCDGHPUWXYZ")
    {
        var blocks = wording.Say(document);
        return [.. blocks.SelectMany(new PageFitter(blocks, page, wording, letters).Fit)];
    }

    /// <summary>What stands before a line's first relation; nothing if it has none, or if that is too long to align on.</summary>
    public static ImmutableArray<Inline> LeftSide(Phrase line, double page)
    {
        var left = line.Parts.TakeWhile(part => part is not Notation { IsRelation: true }).ToImmutableArray();
        return left.Length < line.Parts.Length && left.Sum(Widths.Of) <= page / 4 ? left : [];
    }

    /// <summary>The width that is left for the right sides of a display.</summary>
    public static double RightRoom(Display display, double page) =>
        page - display.Lines.Select(line => LeftSide(line, page).Sum(Widths.Of)).DefaultIfEmpty().Max();

    private static IEnumerable<Expr> FormulasIn(Block block)
    {
        var parts = block switch
        {
            Paragraph paragraph => paragraph.Text.Parts,
            Display display => display.Lines.SelectMany(line => line.Parts),
            Bullets bullets => bullets.Items.SelectMany(item => item.Parts),
            Table table => table.Rows.SelectMany(row => row).SelectMany(cell => cell.Parts),
            MatrixBlock matrix => matrix.Entries.Entries,
            _ => [],
        };
        return parts.OfType<Formula>().Select(formula => formula.Value);
    }

    private List<Block> Fit(Block block)
    {
        List<Block> blocks = block switch
        {
            Paragraph paragraph => [new Paragraph(Fit(paragraph.Text, 0.85 * page))],
            Bullets bullets => [new Bullets([.. bullets.Items.Select(item => Fit(item, 0.85 * page))])],
            Display display => [Fit(display)],
            Table table => [Fit(table)],
            MatrixBlock matrix => Fit(matrix),
            _ => [block],
        };
        var definitions = new List<Phrase>();
        while (undefined.TryDequeue(out var part))
        {
            definitions.Add(Fit(Phrase.Equation(names[part], part), page - 6));
        }

        return definitions.Count == 0 ? blocks : [.. blocks, new Paragraph($"where").In(wording), new Display([.. definitions])];
    }

    // Numbers give up digits, and the widest formulas get names. If that is not enough, the entries are listed.
    private List<Block> Fit(MatrixBlock matrix)
    {
        var standIn = new Formula(Symbol.Named($"{stem}00"));
        var limits = matrix.Entries.Entries.Select(Widths.InMatrix).Append(Widths.Of(standIn)).Distinct().OrderDescending();
        foreach (var limit in limits.TakeWhile(width => width >= Widths.Of(standIn) && matrix.Labels.Length <= MostMatrixColumns))
        {
            Inline Narrowed(Inline entry, Func<Expr, Inline> name) =>
                entry switch
                {
                    _ when Widths.InMatrix(entry) <= limit => entry,
                    Formula formula => IsAtom(formula.Value) ? entry : name(formula.Value),
                    _ => (Figure)entry with { Digits = FewestDigits },
                };

            if (Fits(matrix.Name, matrix.Entries.Map(entry => Narrowed(entry, _ => standIn))))
            {
                return
                [
                    matrix with
                    {
                        Entries = matrix.Entries.Map(entry => Narrowed(entry, formula => new Formula(Name(formula)))),
                    },
                ];
            }
        }

        return [Fit(matrix.AsList()), new Paragraph(matrix.RestIsZero).In(wording)];
    }

    private bool Fits(Notation name, Matrix<Inline> entries)
    {
        var indices = Enumerable.Range(0, entries.RowCount).ToList();
        return Widths.Of(name) + 2 + indices.Sum(j => indices.Max(i => Widths.InMatrix(entries[i, j])) + 1) <= page;
    }

    private Display Fit(Display display)
    {
        var room = RightRoom(display, page) - 3;
        return new Display([.. display.Lines.Select(line => Fit(line, room))]);
    }

    private Table Fit(Table table)
    {
        var columns = new TableLayout(table, page).Fitted;
        return table with
        {
            Rows = [.. table.Rows.Select(row => Table.Row(row.Select((cell, j) => Fit(cell, Math.Max(columns[j], 6)))))],
        };
    }

    private Phrase Fit(Phrase phrase, double room) =>
        new([.. phrase.Parts.SelectMany(part => part is Formula formula ? Pieces(formula.Value, room) : [part])]);

    private IEnumerable<Inline> Pieces(Expr formula, double room)
    {
        if (formula is not Sum || Widths.Of(formula) <= room)
        {
            return [new Formula(Shrunk(formula, room))];
        }

        return formula
            .Terms.OrderBy(term => term.Coefficient.Sign < 0 ? 1 : 0)
            .Select(term => Shrunk(term, room - 1.5))
            .SelectMany(IEnumerable<Inline> (term, i) =>
                i == 0 ? [new Formula(term)]
                : term.Coefficient.Sign < 0 ? [Notation.Minus, new Formula(-term)]
                : [Notation.Plus, new Formula(term)]
            );
    }

    private Expr Shrunk(Expr formula, double room) =>
        formula switch
        {
            _ when IsAtom(formula) || Widths.Of(formula) <= room => formula,
            Sum => Name(formula),
            Product => ShrunkProduct(formula, room),
            Summation sum => Summation.Of(sum.Counter, Shrunk(sum.Body, room - 2)),
            Power => Shrunk(formula.Base, room - 3).Pow(Shrunk(formula.Exponent, room / 2)),
            _ => formula.With([.. formula.Operands.Select(each => Shrunk(each, room / formula.Operands.Length - 3))]),
        };

    // The widest factor goes first. When only letters are left, half of them go together.
    private Expr ShrunkProduct(Expr product, double room)
    {
        while (product is Product && Widths.Of(product) > room)
        {
            var factors = product.Factors;
            if (factors.Where(factor => !IsAtom(factor.Base)).MaxBy(Widths.Of) is { } widest)
            {
                var shorter = Widths.Of(widest) > room && widest.Base is not Sum ? Shrunk(widest, room) : widest;
                product = product / widest * (shorter == widest ? Name(widest.Base).Pow(widest.Exponent) : shorter);
            }
            else if (factors.Length >= 4)
            {
                var half = Expr.Multiply(factors[..(factors.Length / 2)]);
                product = product / half * Name(half);
            }
            else
            {
                break;
            }
        }

        return product;
    }

    private static bool IsAtom(Expr formula) => formula.Operands.IsEmpty || formula is Element;

    // A part that depends on a loop's variable is named with it as a subscript.
    private Expr Name(Expr part)
    {
        if (!names.TryGetValue(part, out var name))
        {
            names[part] = name = Element.Of(Symbol.Named($"{stem}{names.Count + 1}"), Counter.FreeIn(part));
            undefined.Enqueue(part);
        }

        return name;
    }
}
