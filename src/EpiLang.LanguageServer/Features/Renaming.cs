namespace EpiLang.LanguageServer;

/// <summary>Renames a name in all its spellings, unless that would change what anything means.</summary>
internal static class Renaming
{
    /// <exception cref="RefusalException">The new name will not do.</exception>
    public static WorkspaceEdit? At(Document document, int offset, string name)
    {
        if (Target(document, offset)?.Definition is not { } definition)
        {
            return null;
        }

        if (!Token.IsOneName(name) || name == Model.Time.Name)
        {
            throw new RefusalException(
                $"`{name}` cannot be a name. Use letters, digits and `_`, and not `t` or a word such as `if`."
            );
        }

        var uses = document.Names.UsesOf(definition).ToList();
        var text = Enumerable
            .Reverse(uses)
            .Aggregate(document.Source.Text, (whole, use) => whole[..use.Start] + name + whole[use.End..]);
        var after = new NameIndex(new SourceText(text));
        var isTaken =
            after.Definitions.Count(each => each.Name == name && Space(each.Kind) == Space(definition.Kind)) > 1
            || (definition.Kind == NameKind.Function && FunctionBinder.IsBuiltIn(name))
            || HidesAValue(after, name);
        return isTaken || !Meanings(after).SequenceEqual(Meanings(document.Names))
            ? throw new RefusalException($"`{name}` already means something else in this model.")
            : document.Edit(uses.Select(use => TextEdit.Of(use, name)));
    }

    /// <summary>The name at a place.</summary>
    /// <exception cref="RefusalException">It is one that data files may rely on.</exception>
    public static Occurrence? Target(Document document, int offset)
    {
        var target = document.Names.At(offset);
        var readsTables = document.Names.Occurrences.Any(each => each is { Definition: null, Span.Text: "csv" });
        return target?.Definition is { Kind: NameKind.Label } label && (readsTables || !Token.IsOneName(label.Name))
            ? throw new RefusalException(
                "This label may be matched by its text, also in data files, so it is not renamed for you."
            )
            : target;
    }

    private static bool HidesAValue(NameIndex names, string name) =>
        names.Definitions.Any(each => each.Name == name && each.Kind < NameKind.Index)
        && names.Occurrences.Any(each => each.Definition is { Kind: NameKind.Local } local && local.Name == name);

    private static NameKind Space(NameKind kind) => kind < NameKind.Index ? NameKind.Let : kind;

    /// <summary>For each name, the position among all names of the one that defines it.</summary>
    private static IEnumerable<int> Meanings(NameIndex names)
    {
        var positions = names.Occurrences.Index().ToDictionary(each => each.Item.Span.Start, each => each.Index);
        return names.Occurrences.Select(each => each.Definition is { } definition ? positions[definition.Span.Start] : -1);
    }
}

/// <summary>A request that is turned down, with a reason for the user.</summary>
internal sealed class RefusalException(string message) : Exception(message);
