using System.Text;

namespace EpiLang.Reports;

/// <summary>The files that are built into this assembly.</summary>
internal static class Assets
{
    /// <summary>Latin Modern Math, which has Greek letters and signs that a bare machine's fonts lack.</summary>
    public static byte[] Font => Bytes("math.otf");

    public static string Text(string name) => Encoding.UTF8.GetString(Bytes(name));

    private static byte[] Bytes(string name)
    {
        using var stream = typeof(Assets).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
