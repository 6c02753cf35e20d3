using EpiLang.Reports;

namespace EpiLang.Cli;

/// <summary>Writes plots and diagrams in the format that a file's extension names.</summary>
internal static class PictureFile
{
    // The width of the text in LaTeX's standard article, in points.
    private const double TextWidth = 345;

    public static string[] Formats { get; } = ["svg", "png", "tikz", "tex"];

    /// <summary>The extension of a path, in lower case and without its dot.</summary>
    /// <exception cref="UsageException">It is none of the formats.</exception>
    public static string FormatOf(string option, string path, IReadOnlyList<string> formats) =>
        Path.GetExtension(path).TrimStart('.').ToLowerInvariant() is var format && formats.Contains(format)
            ? format
            : throw CliErrors.BadOption(
                option,
                path,
                $"end the name with {Prose.List(formats.Select(each => "." + each), "or")}"
            );

    public static byte[] Encode(Drawing drawing, string format) =>
        format switch
        {
            "png" => PngWriter.Write(drawing),
            "svg" => Terminal.Utf8.GetBytes(SvgWriter.Write(drawing)),
            _ => Terminal.Utf8.GetBytes("% Needs \\usepackage{amsmath,tikz}.\n" + TikzWriter.Write(drawing, TextWidth)),
        };
}
