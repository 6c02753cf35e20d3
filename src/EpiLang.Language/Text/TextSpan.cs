namespace EpiLang.Language;

/// <summary>A stretch of a source text, in UTF-16 code units.</summary>
/// <param name="Source">The text that it lies in.</param>
/// <param name="Start">The offset of its first character.</param>
/// <param name="End">The offset just past its last character.</param>
public sealed record TextSpan(SourceText Source, int Start, int End)
{
    /// <summary>The characters that it covers.</summary>
    public string Text => Source.Text[Start..End];

    /// <summary>The line where it starts, from 1.</summary>
    public int Line => Source.LineOf(Start) + 1;

    /// <summary>The column where it starts, from 1, counting a character such as <c>𝛽</c> once.</summary>
    public int Column => Source.Text[Source.StartOfLine(Line - 1)..Start].EnumerateRunes().Count() + 1;

    /// <summary>The place as <c>file:line:column</c>.</summary>
    public override string ToString() => $"{Source.Name}:{Line}:{Column}";

    internal TextSpan To(TextSpan last) => this with { End = last.End };
}
