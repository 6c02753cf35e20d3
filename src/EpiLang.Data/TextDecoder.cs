using System.Text;

namespace EpiLang.Data;

/// <summary>Decodes text files as editors save them.</summary>
internal static class TextDecoder
{
    public static string Decode(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, .. var rest] => Decode(rest),
            [0xFF, 0xFE, 0, 0, .. var rest] => Encoding.UTF32.GetString(rest),
            [0xFF, 0xFE, .. var rest] => Encoding.Unicode.GetString(rest),
            [0xFE, 0xFF, .. var rest] => Encoding.BigEndianUnicode.GetString(rest),
            _ when bytes.Contains((byte)0) && UnmarkedUtf16(bytes) is { } encoding => encoding.GetString(bytes),
            _ when System.Text.Unicode.Utf8.IsValid(bytes) => Encoding.UTF8.GetString(bytes),
            _ => DecodeLegacy(bytes),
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
    private static string DecodeLegacy(ReadOnlySpan<byte> bytes) =>
        CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes);
}
