namespace EpiLang.LanguageServer;

/// <summary>A name's declaration, description and value; for a compartment, the equation that its flows add up to.</summary>
internal static class Hovers
{
    private const int MostCells = 6;
    private const int LongestText = 600;

    public static Hover? At(Document document, int offset)
    {
        if (document.Names.At(offset) is not { Definition: { Kind: not NameKind.Local } definition } occurrence)
        {
            return null;
        }

        var model = document.LastModel;
        var facts = model is null ? [] : Facts(model, definition);
        string?[] paragraphs =
        [
            Code([Declaration(definition)]),
            definition.Description is { } description ? Plain(description) : null,
            facts.Count > 0 ? Code(facts) : null,
            facts.Count > 0 && model!.Structure.Source != document.Source ? "*As of the last version without errors.*" : null,
        ];
        return new Hover(
            new MarkupContent("markdown", string.Join("\n\n", paragraphs.OfType<string>())),
            TextRange.Of(occurrence.Span)
        );
    }

    public static string? KeywordOf(NameKind kind) =>
        kind switch
        {
            NameKind.Compartment => "compartment",
            NameKind.Parameter => "param",
            NameKind.Let or NameKind.Function => "let",
            NameKind.Input => "input",
            NameKind.Scenario => "scenario",
            _ => null,
        };

    public static string Cut(string text, int longest) =>
        text.Length <= longest ? text : text[..(char.IsHighSurrogate(text[longest - 1]) ? longest - 1 : longest)] + "…";

    private static string Declaration(Definition definition)
    {
        var text = definition.Extent.Text;
        var code = definition is { Description: { } words, Kind: not NameKind.Scenario }
            ? text[..^(words.Length + 2)].TrimEnd()
            : text;
        return definition.Extent.Start == definition.Span.Start && KeywordOf(definition.Kind) is { } keyword
            ? $"{keyword} {code}"
            : code;
    }

    private static List<string> Facts(Model model, Definition definition)
    {
        if (definition.Kind > NameKind.Let || model.Structure.Scope.Matches(definition.Name) is not [var family])
        {
            return [];
        }

        var cells = family.Cells.Take(family.Size > MostCells ? 1 : MostCells).ToList();
        var lines = cells.SelectMany(cell => Value(model, family, cell).Concat(Equation(model, cell))).ToList();
        return lines.Count > 0 && cells.Count < family.Size
            ? [.. lines, $"# and {Prose.Count(family.Size - 1, "more cell")}"]
            : lines;
    }

    // A plain number is in the declaration already.
    private static IEnumerable<string> Value(Model model, Family family, Symbol cell)
    {
        var formula = cell.HasCompartment() ? model.Compartments[cell.Index()].Initial : cell;
        var written = cell.HasCompartment() ? formula : model.Parameters.FirstOrDefault(each => each.Symbol == cell)?.Value;
        var isPlain = !family.IsIndexed && written is Constant number && number.Value.DecimalPlaces() is not null;
        return !isPlain && model.ValueOf(formula) is { } value
            ? [$"{cell}{(cell.HasCompartment() ? $"({model.StartTime})" : "")} = {Prose.Number(value, 7)}"]
            : [];
    }

    private static IEnumerable<string> Equation(Model model, Symbol cell) =>
        cell.HasCompartment() && !model.IsLarge && model.Derivatives[cell.Index()] is { Size: < 100 * LongestText } rate
            ? [$"{cell}' = {rate}"]
            : [];

    private static string Code(IEnumerable<string> lines) =>
        $"```epi\n{string.Join('\n', lines.Select(line => Cut(line, LongestText)))}\n```";

    private static string Plain(string text) =>
        string.Concat(text.Select(letter => @"\`*_[]<>#!&|~".Contains(letter) ? $"\\{letter}" : $"{letter}"));
}
