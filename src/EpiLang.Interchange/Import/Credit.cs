using System.Text;

namespace EpiLang.Interchange;

/// <summary>What an SBML file says of itself: its title, its notes, who encoded it and where it is published.</summary>
internal static class Credit
{
    private const int Width = 110;

    private static readonly string[] Blocks = ["p", "div", "li", "tr", "br", "pre", "h1", "h2", "h3", "h4"];

    /// <summary>The <c>model</c> line. Titles in BioModels have the form "Author2020 - what it is".</summary>
    public static string? Heading(XElement model)
    {
        var title = EpiNames.OneLine(model.Text("name") ?? model.Text("id"));
        var parts = title?.Split(" - ", 2) ?? [];
        return parts switch
        {
            [] => null,
            [var name] => $"model {Named(name)}",
            _ => $"model {Named(parts[0])} \"{parts[1]}\"",
        };

        static string Named(string name) => Token.IsOneName(name) ? name : $"\"{name}\"";
    }

    public static IEnumerable<string> Comments(SbmlDocument document)
    {
        var facts = (document.Model.Child("annotation")?.Child("RDF")?.Child("Description")?.Elements() ?? []).ToLookup(fact =>
            fact.Name.LocalName
        );
        string?[] lines =
        [
            $"Imported from {document.FileName}.",
            Fact("Encoded by", facts["creator"].SelectMany(People)),
            Fact("Described in", facts["isDescribedBy"].SelectMany(Links)),
            Fact("Derived from", facts["isDerivedFrom"].SelectMany(Links)),
            Fact("Published as", facts["is"].SelectMany(Links)),
        ];
        var notes = Paragraphs(document.Model.Child("notes")).SelectMany(paragraph => Wrapped(paragraph).Prepend("#"));
        return lines.Select(EpiNames.OneLine).OfType<string>().SelectMany(Wrapped).Concat(notes);
    }

    private static string? Fact(string lead, IEnumerable<string> items) =>
        items.Distinct().ToList() is [_, ..] all ? $"{lead} {string.Join(", ", all)}" : null;

    private static IEnumerable<string> People(XElement creator) =>
        creator
            .Descendants()
            .Where(element => element.Name.LocalName is "N" or "hasName")
            .Select(name =>
                string.Join(' ', name.Elements().OrderBy(part => part.Name.LocalName[0] is 'F' or 'f').Select(part => part.Value))
            );

    private static IEnumerable<string> Links(XElement fact) =>
        fact.Descendants().Attributes().Where(attribute => attribute.Name.LocalName == "resource").Select(link => link.Value);

    private static IEnumerable<string> Paragraphs(XElement? notes)
    {
        var text = new StringBuilder();
        foreach (var node in notes?.DescendantNodes() ?? [])
        {
            text.Append(
                node switch
                {
                    XText piece when piece.Parent!.Name.LocalName is not ("style" or "script") => piece.Value.Replace('\n', ' '),
                    XElement element => Blocks.Contains(element.Name.LocalName) ? "\n" : " ",
                    _ => "",
                }
            );
        }

        return text.ToString().Split('\n').Select(EpiNames.OneLine).OfType<string>();
    }

    private static IEnumerable<string> Wrapped(string paragraph)
    {
        var line = new StringBuilder("#");
        foreach (var word in paragraph.Split(' '))
        {
            if (line.Length > 1 && line.Length + word.Length >= Width)
            {
                yield return line.ToString();
                line.Length = 1;
            }

            line.Append(' ').Append(word);
        }

        yield return line.ToString();
    }
}
