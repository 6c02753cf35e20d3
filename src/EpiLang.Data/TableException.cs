namespace EpiLang.Data;

/// <summary>A table cannot be read, or could be read in two ways.</summary>
/// <param name="message">What is wrong, with the line.</param>
/// <param name="fix">What to do about it.</param>
internal sealed class TableException(string message, string fix) : Exception(message)
{
    public string Fix => fix;
}
