using System.Buffers;
using System.Xml;

namespace EpiLang.Interchange;

/// <summary>The XML of an SBML file, with the place of each element for messages.</summary>
internal sealed class SbmlDocument
{
    private const int DeepestElement = 500;

    private static readonly SearchValues<char> EndOfName = SearchValues.Create(" \t\r\n/>");

    private readonly SourceText source;

    /// <exception cref="ModelException">It is not XML, or not SBML of Level 2 or 3.</exception>
    public SbmlDocument(SourceText source)
    {
        this.source = source;
        var root = Load().Root!;
        if (root.Name.LocalName != "sbml")
        {
            throw InterchangeErrors.NotSbml(SpanOf(root), $"it starts with `<{root.Name.LocalName}>`");
        }

        if (root.Text("level") is not ("2" or "3"))
        {
            throw InterchangeErrors.NotSbml(SpanOf(root), $"its level is {root.Text("level") ?? "not given"}");
        }

        Model = root.Child("model") ?? throw InterchangeErrors.NotSbml(SpanOf(root), "it has no `<model>`");
    }

    public XElement Model { get; }

    public string FileName => Path.GetFileName(source.Name);

    public List<Diagnostic> Warnings { get; } = [];

    /// <summary>The name in an element's opening tag.</summary>
    public TextSpan SpanOf(XElement element)
    {
        var place = (IXmlLineInfo)element;
        var span = SpanAt(place.LineNumber, place.LinePosition);
        return span with { End = span.Start + source.Text.AsSpan(span.Start).IndexOfAny(EndOfName) };
    }

    public ModelException Invalid(XElement element, string problem) => InterchangeErrors.Invalid(SpanOf(element), problem);

    public ModelException Unsupported(XElement element, string what, string fix) =>
        InterchangeErrors.Unsupported(SpanOf(element), what, fix);

    public void Warn(XElement element, string what, string fix) =>
        Warnings.Add(InterchangeErrors.Assumed(SpanOf(element), what, fix));

    public string Required(XElement element, string attribute) =>
        element.Text(attribute) ?? throw Invalid(element, $"`<{element.Name.LocalName}>` has no `{attribute}`");

    public bool Flag(XElement element, string attribute, bool otherwise = false) =>
        element.Text(attribute) switch
        {
            null => otherwise,
            "true" or "1" => true,
            "false" or "0" => false,
            var other => throw Invalid(element, $"`{attribute}` is `{other}`, and not true or false"),
        };

    // No document type and no resolver: a file can neither reach another nor expand itself.
    private XmlReader Open() =>
        XmlReader.Create(
            new StringReader(source.Text),
            new XmlReaderSettings
            {
                DtdProcessing = DtdProcessing.Prohibit,
                XmlResolver = null,
                IgnoreComments = true,
            }
        );

    private XDocument Load()
    {
        try
        {
            CheckDepth();
            using var reader = Open();
            return XDocument.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException exception)
        {
            throw source.Text.IndexOf("<!DOCTYPE", StringComparison.Ordinal) is >= 0 and var start
                ? InterchangeErrors.NotSbml(new TextSpan(source, start, start + 9), "it has a document type, which is never read")
                : InterchangeErrors.NotSbml(SpanAt(exception.LineNumber, exception.LinePosition), exception.Message);
        }
    }

    private void CheckDepth()
    {
        using var reader = Open();
        while (reader.Read())
        {
            if (reader.Depth > DeepestElement && reader is IXmlLineInfo place)
            {
                throw InterchangeErrors.TooIntricate(SpanAt(place.LineNumber, place.LinePosition));
            }
        }
    }

    private TextSpan SpanAt(int line, int column)
    {
        var start = source.StartOfLine(Math.Clamp(line - 1, 0, source.LineOf(source.Text.Length))) + Math.Max(column - 1, 0);
        return new TextSpan(source, Math.Min(start, source.Text.Length), Math.Min(start, source.Text.Length));
    }
}

/// <summary>Ways into an element that do not depend on the level, each of which has its own namespace.</summary>
internal static class Elements
{
    public static string? Text(this XElement element, string attribute) => element.Attribute(attribute)?.Value.Trim();

    public static XElement? Child(this XElement element, string name) =>
        element.Elements().FirstOrDefault(child => child.Name.LocalName == name);

    /// <summary>What the lists with this name hold.</summary>
    public static IEnumerable<XElement> Items(this XElement element, string list) =>
        element
            .Elements(element.Name.Namespace + list)
            .Elements()
            .Where(item => !item.IsRemark() && item.Name.Namespace == element.Name.Namespace);

    public static bool IsRemark(this XElement element) => element.Name.LocalName is "notes" or "annotation";

    /// <summary>The formula in an element's <c>math</c>; Level 3 lets it be missing.</summary>
    public static XElement? Formula(this XElement? element) => element?.Child("math")?.Elements().FirstOrDefault();

    /// <summary>Our own annotations of an element.</summary>
    public static IEnumerable<XElement> Own(this XElement element, string name) =>
        element.Child("annotation")?.Descendants(SbmlNames.Own + name) ?? [];
}
