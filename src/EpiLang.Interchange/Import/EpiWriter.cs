namespace EpiLang.Interchange;

/// <summary>Writes a <see cref="Draft"/> as the text of a model.</summary>
internal sealed class EpiWriter
{
    private const int WidestOneLineEvent = 100;
    private const string InConcentrations =
        "# These are concentrations. For `--stochastic`, which counts individuals, make them amounts.";

    private readonly Draft draft;
    private readonly Rewriter dresser;

    public EpiWriter(Draft draft)
    {
        this.draft = draft;
        var ranks = draft.Declarations.Select((each, i) => (each.Variable.Symbol, Rank: RankOf(each.Part, i))).ToDictionary();
        var hidesPi = ranks.Keys.Any(symbol => Spelling.Fold(symbol.Name) == "pi");

        // Ranks give the usual order of factors. A call is printed whole, and then stands in the formula as a name does.
        dresser = new Rewriter((node, self) =>
            node switch
            {
                Symbol symbol when ranks.TryGetValue(symbol, out var rank) => Symbol.Named(symbol.Name, rank),
                Element call => Symbol.Named(Spelled(call, self), Ranks.Let),
                Call { Function: Function.Pi } when hidesPi => Expr.Apply(Function.Acos, -1),
                _ => null,
            }
        );
    }

    public string Write(SbmlDocument document)
    {
        var system = draft.System;
        IEnumerable<string?>[] paragraphs =
        [
            Credit.Comments(document),
            [Credit.Heading(document.Model)],
            Declared(Part.Compartments, "compartment").Prepend(system.HasConcentrations ? InConcentrations : null),
            Declared(Part.Parameters, "param"),
            draft.Functions.Select(function =>
                $"let {function.Symbol}({string.Join(", ", function.Variables)}) = {Plain(function)}"
            ),
            Declared(Part.Lets, "let"),
            draft.Flows.Select(Line),
            draft.Equations.Select(equation => $"{equation.Target}' = {Print(equation.Value)}"),
            draft.Events.Select(Line),
            Overrides(system),
            Headed("# The equations do not use these.", Declared(Part.Spare, "let")),
            Headed("# For `--output`.", system.Outputs.Select(output => $"let {Line(output)}")),
        ];
        var texts = paragraphs.Select(lines => string.Concat(lines.OfType<string>().Select(line => line + "\n")));
        return string.Join('\n', texts.Where(text => text.Length > 0));
    }

    private static int RankOf(Part part, int position) =>
        part switch
        {
            Part.Compartments => Ranks.FirstCompartment + position,
            Part.Lets => Ranks.Let,
            _ => Ranks.Parameter,
        };

    private static IEnumerable<string> Headed(string heading, IEnumerable<string> lines) =>
        lines.Any() ? lines.Prepend(heading) : [];

    private static string Remark(string? text) => text is null ? "" : $"  # {text}";

    private static string Spelled(Element call, Rewriter arguments) =>
        $"{call.Table}({string.Join(", ", call.Subscripts.Select(arguments.Rewrite))})";

    private static string Plain(KeptFunction function)
    {
        var speller = new Rewriter((node, self) => node is Element call ? Symbol.Named(Spelled(call, self)) : null);
        return speller.Rewrite(function.Body).ToString();
    }

    // A number stays the decimal that the file gave, where a formula would have 1/2.
    private string Print(Expr expression) =>
        expression is Constant { Value: { Denominator.IsPowerOfTwo: true } value } && value.Denominator <= 4 && !value.IsInteger
            ? value.ToDouble().ToString(CultureInfo.InvariantCulture)
            : dresser.Rewrite(draft.WithoutAliases(expression)).ToString();

    private IEnumerable<string> Declared(Part part, string keyword) =>
        draft.Declarations.Where(each => each.Part == part).Select(each => $"{keyword} {Line(each)}");

    private string Line(DraftDeclaration declaration)
    {
        var (variable, value) = (declaration.Variable, declaration.Value);
        string?[] words =
        [
            variable.Symbol.Name,
            value is null ? null : $"= {Print(value)}",
            declaration.IsSigned ? "signed" : null,
            variable.Range is var (low, high) && declaration.Part == Part.Parameters ? $"in {Print(low)}..{Print(high)}" : null,
            variable.Description is null ? null : $"\"{variable.Description}\"",
        ];
        return string.Join(' ', words.OfType<string>());
    }

    private string Line(DraftFlow flow)
    {
        var label = flow.Label is null ? "" : $"{flow.Label}: ";
        var role = flow.Role switch
        {
            FlowRole.Infection => " as infection",
            FlowRole.Transition => " as transition",
            _ => "",
        };
        return $"{label}{flow.Source?.Name ?? "0"} -> {flow.Target?.Name ?? "0"} @ {Print(flow.Rate)}{role}{Remark(flow.Remark)}";
    }

    private string Line(Change change) => $"{change.Target} = {Print(change.Value)}";

    private string Head(DraftEvent each)
    {
        if (each.Repeats is not { } times)
        {
            return $"{(each.IsTimed ? "at" : "when")} {Print(each.Trigger)}";
        }

        var from = times.First == 1 && times.Origin == draft.System.StartTime ? "" : $" from {Print(each.Trigger)}";
        return $"every {Print(times.Period)}{from}{(times.To is null ? "" : $" to {Print(times.To)}")}";
    }

    private string Line(DraftEvent each)
    {
        var head = Head(each);
        var assignments = each.Assignments.Select(Line).ToList();
        var oneLine = $"{head} {{ {string.Join(", ", assignments)} }}";
        return oneLine.Length <= WidestOneLineEvent
            ? oneLine + Remark(each.Remark)
            : $"{head} {{{Remark(each.Remark)}\n{string.Concat(assignments.Select(line => $"  {line}\n"))}}}";
    }

    private IEnumerable<string?> Overrides(ReactionSystem system) =>
        [
            system.TimeSpan is var (start, end) ? $"time {Print(start)}..{Print(end)}" : null,
            system.StatedInfected.IsEmpty ? null : $"infected {string.Join(", ", system.StatedInfected)}",
            .. draft.Drivers().Select(driver =>
                $"dfe {driver} = {driver}  # It follows the time alone, so R0 takes it as it starts."
            ),
            .. system.StatedDfe.Select(level => $"dfe {Line(level)}"),
        ];
}
