using System.Text;

namespace EpiLang.Data;

/// <summary>Decodes text files as editors save them.</summary>
internal static class TextDecoder
{
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        var (encoding, markLength) = Detect(bytes);
        return encoding.GetString(bytes[markLength..]);
    }

    /// <summary>A text in the encoding of a file. Even where that was guessed wrongly, what has not changed keeps its bytes.</summary>
    public static byte[] EncodeLike(ReadOnlySpan<byte> file, string text)
    {
        var (encoding, markLength) = Detect(file);
        return [.. file[..markLength], .. encoding.GetBytes(text)];
    }

    private static (Encoding Encoding, int MarkLength) Detect(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, .. var rest] when Detect(rest) is var (encoding, more) => (encoding, 3 + more),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            _ when bytes.Contains((byte)0) && UnmarkedUtf16(bytes) is { } encoding => (encoding, 0),
            _ => (System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : Legacy(), 0),
        };

    // Text that is mostly ASCII has a zero in every other byte.
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> bytes)
    {
        Span<int> zeros = [0, 0];
        for (var i = 0; i < bytes.Length; i++)
        {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }

        var isMostlyAscii = Math.Max(zeros[0], zeros[1]) > bytes.Length / 4;
        return !isMostlyAscii ? null
            : zeros[1] > zeros[0] ? Encoding.Unicode
            : Encoding.BigEndianUnicode;
    }

    // A method of its own, so that the code-page assembly loads only when a file needs it.
    private static Encoding Legacy() => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
}
