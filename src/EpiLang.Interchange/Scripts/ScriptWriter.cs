using EpiLang.Analysis;
using EpiLang.Runtime;

namespace EpiLang.Interchange;

/// <summary>Writes a model into the holes of a script's template. Parameters are members of <c>p</c>, and all else is local.</summary>
internal sealed class ScriptWriter
{
    private const int FewestChecks = 500;
    private const string Slides =
        "a condition in a rate switches on and off without end. This script cannot slide along it, but `epic simulate` can.";

    private readonly PlainModel plain;
    private readonly Model model;
    private readonly Dialect dialect;
    private readonly ScriptLayout layout;
    private readonly ScriptPrinter printer;
    private readonly NamePool members;
    private readonly Dictionary<Symbol, string> names;
    private readonly Dictionary<Symbol, (string Times, string Values)> series;

    public ScriptWriter(PlainModel plain, Dialect dialect)
    {
        (this.plain, model, this.dialect, layout) = (plain, plain.Model, dialect, new ScriptLayout(dialect));
        var isParameter = plain.Symbols.ToLookup(symbol => symbol.Rank == Ranks.Parameter);
        var locals = new NamePool($"{dialect.Keywords} {dialect.Globals}".Split(' '));
        members = new NamePool([.. dialect.Keywords.Split(' '), "sides"]);
        names = PlainModel.Names(members, isParameter[true]).Concat(PlainModel.Names(locals, isParameter[false])).ToDictionary();
        names[Model.Time] = "t";
        series = model.Inputs.ToDictionary(input => input.Symbol, input => (Data(input, "times"), Data(input, "values")));
        printer = new ScriptPrinter(dialect, symbol =>
            symbol.Rank == Ranks.Parameter ? Member("p", names[symbol]) : names[symbol]
        );

        string Data(Input input, string part) => Member("p", members.Fresh($"{names[input.Symbol]}_{part}"));
    }

    /// <param name="analysis">The model's R0, or null if it has none.</param>
    /// <param name="whyNone">The reason, in that case.</param>
    public string Write(ReproductionAnalysis? analysis, string? whyNone)
    {
        var end = model.EndTime;
        model.RequireValues([
            .. model.Structure.Dynamics,
            .. model.Compartments.Select(each => each.Initial),
            model.StartTime,
            end,
        ]);
        var grid = new TimeGrid(model.Values.ValueOf(model.StartTime), model.Values.ValueOf(end));
        var conditions = plain.Events.Select(each => each.Condition).ToList();
        var (guarded, renewable) = (ScriptGuards.Apply(plain), RenewableCompartments.Of(model.Structure));
        var jumps = new ScriptJumps(model, guarded, conditions);
        var isWatched =
            jumps.Sides.Count > 0
            || plain.Events.Any(each => !each.Rule.IsTimed)
            || model.Derivatives.Any(rate => model.Expand(rate).Symbols.Any(symbol => symbol.Rank == Ranks.Time));
        var holes = new Dictionary<string, string>
        {
            ["title"] = layout.Comment(string.Join(": ", new[] { model.Name, model.Description }.OfType<string>())),
            ["start"] = MathWriter.Decimal(grid.Start),
            ["finish"] = MathWriter.Decimal(grid.End),
            ["every"] = MathWriter.Decimal(grid.Every),
            ["checks"] = $"{(isWatched ? (FewestChecks + grid.Count - 1) / grid.Count : 1)}",
            ["header"] = ScriptLayout.Quoted(
                string.Join(',', model.State.Select(each => Data.CsvCell.Of(each.Name)).Prepend("t"))
            ),
            ["labels"] = string.Join(", ", model.State.Select(each => ScriptLayout.Quoted(names[each]))),
            ["parameters"] = Lines(Parameters()),
            ["initial"] = layout.Return(
                layout.Column(model.Compartments.Select(each => (printer.Print(each.Initial), Gloss(each))))
            ),
            ["renewable"] = layout.Row(
                model.State.Select(each => Boolean(renewable.Exists(family => family == model.Structure.Scope.FamilyOf(each))))
            ),
            ["slides"] = ScriptLayout.Quoted(Slides),
            ["derivatives"] = Listing(guarded, printer.Holding(jumps.Sides), guarded.Derivatives, Primed),
            ["r0"] = Lines(new R0Function(dialect, printer).Body(analysis, whyNone)),
            ["timed"] = layout.Row(plain.Events.Select(each => Boolean(each.Rule.IsTimed))),
            ["clock"] = Listing(model, printer, jumps.Clock),
            ["sides"] = Listing(guarded, printer, jumps.Sides),
            ["switches"] = Listing(model, printer, conditions),
            ["events"] = Lines(Events()),
            ["knots"] = layout.Row(
                model.Inputs.SelectMany(input => input.Series.Times).Distinct().Order().Select(MathWriter.Decimal)
            ),
        };

        var isSmooth = conditions.Count + jumps.Clock.Count + jumps.Sides.Count == 0 && model.Inputs.IsEmpty;
        var hasFactorial = holes.Values.Any(code => code.Contains("factorial(", StringComparison.Ordinal));
        return Template.Fill(dialect, holes, section => section switch
            {
                "smooth" => isSmooth,
                "jumps" => !isSmooth,
                "sides" => jumps.Sides.Count > 0,
                _ => hasFactorial,
            });
    }

    /// <summary>The <c>let</c>s that some expressions need, each after those it uses.</summary>
    public static List<Let> LetsFor(Model owner, IEnumerable<Expr> expressions)
    {
        var needed = expressions.SelectMany(expression => expression.Symbols).ToHashSet();
        foreach (var let in owner.Lets.Reverse().Where(let => needed.Contains(let.Symbol)))
        {
            needed.UnionWith(let.Body.Symbols);
        }

        return [.. owner.Lets.Where(let => needed.Contains(let.Symbol))];
    }

    private static string Lines(IEnumerable<string> lines) => string.Join('\n', lines);

    private string Boolean(bool value) => dialect.Booleans[value ? 1 : 0];

    private string Primed(int compartment) => $"{names[model.State[compartment]]}'";

    private string Member(string owner, string name) => Dialect.Fill(dialect.Member, owner, name);

    private static string? Gloss(Compartment compartment) =>
        $"{compartment.Name}{(compartment.Description is null ? "" : ": ")}{compartment.Description}";

    private IEnumerable<string> Parameters()
    {
        var byName = model.Parameters.ToDictionary(parameter => parameter.Symbol);
        var ordered = model
            .Parameters.Select(parameter => parameter.Symbol)
            .Except(model.Values.Order)
            .Concat(model.Values.Order);
        foreach (var parameter in ordered.Select(symbol => byName[symbol]))
        {
            var value =
                parameter.Value is Constant number && number.Value.DecimalPlaces() is not null
                    ? MathWriter.Decimal(number.Value.ToDouble()).ToLowerInvariant()
                    : printer.Print(parameter.Value ?? Expr.Undefined);
            yield return layout.Remarked(layout.Assign(printer.Print(parameter.Symbol), value), parameter.Description);
        }

        foreach (var input in model.Inputs)
        {
            yield return layout.Assign(series[input.Symbol].Times, layout.Row(input.Series.Times.Select(MathWriter.Decimal)));
            yield return layout.Assign(series[input.Symbol].Values, layout.Row(input.Series.Values.Select(MathWriter.Decimal)));
        }
    }

    /// <summary>The body of a function that gives a list.</summary>
    private string Listing(Model owner, ScriptPrinter print, IReadOnlyList<Expr> values, Func<int, string>? remark = null) =>
        Lines([
            .. Locals(owner, print, values),
            layout.Return(layout.Column(values.Select((value, i) => (print.Print(value), remark?.Invoke(i))))),
        ]);

    /// <summary>The compartments, inputs and <c>let</c>s that some expressions need.</summary>
    private IEnumerable<string> Locals(Model owner, ScriptPrinter print, IReadOnlyList<Expr> expressions)
    {
        var lets = LetsFor(owner, expressions);
        var needed = expressions.Concat(lets.Select(let => let.Body)).SelectMany(expression => expression.Symbols).ToHashSet();
        return
        [
            .. model.State.Where(needed.Contains).Select(each => layout.Assign(names[each], layout.Entry("y", each.Index()))),
            .. model
                .Inputs.Where(input => needed.Contains(input.Symbol))
                .Select(input => layout.Assign(names[input.Symbol], Interpolated(input))),
            .. lets.Select(let => layout.Remarked(layout.Assign(names[let.Symbol], print.Print(let.Body)), let.Description)),
        ];
    }

    private string Interpolated(Input input)
    {
        var format = dialect.Interpolation[input.Series.IsStepwise || input.Series.Times.Length == 1 ? 1 : 0];
        return Dialect.Fill(format, series[input.Symbol].Times, series[input.Symbol].Values);
    }

    private IEnumerable<string> Events()
    {
        var values = plain.Events.SelectMany(each => each.Assignments).Select(setting => setting.Value);
        var lines = Locals(model, printer, [.. values]).ToList();
        foreach (var (i, each) in plain.Events.Index())
        {
            var head = Dialect.Fill(dialect.Branch[0], i + dialect.FirstIndex);
            lines.Add(layout.Remarked(head, $"{(each.Rule.IsTimed ? "at" : "when")} {each.Rule.Trigger}"));
            lines.AddRange(
                each.Assignments.Select(Assignment).DefaultIfEmpty(layout.Assign("y", "y")).Select(ScriptLayout.Indented)
            );
            lines.Add(dialect.Branch[1]);
        }

        return lines.Where(line => line.Length > 0).DefaultIfEmpty(layout.Comment("The model has no events."));
    }

    private string Assignment(Setting setting) =>
        layout.Assign(
            setting.Target.HasCompartment() ? layout.Entry("y", setting.Target.Index()) : Member("after", names[setting.Target]),
            printer.Print(setting.Value)
        );
}
