namespace EpiLang.Language;

/// <summary>The text of a model, with the name that messages call it by.</summary>
public sealed class SourceText
{
    private readonly List<int> lineStarts = [0];

    /// <summary>Wraps a text.</summary>
    /// <param name="text">The text.</param>
    /// <param name="name">Its path, or any other name. A model without a <c>model</c> line is named after it.</param>
    public SourceText(string text, string name = "model.epi")
    {
        Text = text;
        Name = name;
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] == '\n' || (text[i] == '\r' && (i + 1 == text.Length || text[i + 1] != '\n')))
            {
                lineStarts.Add(i + 1);
            }
        }
    }

    /// <summary>The whole text.</summary>
    public string Text { get; }

    /// <summary>The path or other name.</summary>
    public string Name { get; }

    /// <summary>Decodes a file's bytes: UTF-8, UTF-16 or UTF-32, or else Windows-1252.</summary>
    public static SourceText FromBytes(ReadOnlySpan<byte> bytes, string name) => new(Data.TextDecoder.Decode(bytes), name);

    internal int LineOf(int offset) => lineStarts.BinarySearch(offset) is var found && found >= 0 ? found : ~found - 1;

    internal int StartOfLine(int line) => lineStarts[line];

    internal string LineText(int line) =>
        Text[lineStarts[line]..(line + 1 < lineStarts.Count ? lineStarts[line + 1] : Text.Length)].TrimEnd('\r', '\n');
}
