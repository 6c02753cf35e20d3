using EpiLang.Studies;

namespace EpiLang.Cli;

/// <summary>Streams simulations as CSV. Those of a comparison follow one another, with a first column to tell them apart.</summary>
internal static class CourseWriter
{
    private const int BufferSize = 1 << 15;

    public static void Write(List<Simulation> runs, Comparison? comparison, Stream stream)
    {
        var csv = new Csv();
        stream.Write(Comparison.Header(comparison, runs[0].Columns));
        try
        {
            for (var i = 0; i < runs.Count; i++)
            {
                Write(runs[i], Comparison.FirstCell(comparison, i), csv, stream);
            }
        }
        finally
        {
            // The rows before a failure help to find its cause.
            csv.MoveTo(stream);
        }
    }

    private static void Write(Simulation run, byte[] firstCell, Csv csv, Stream stream)
    {
        foreach (var row in run.Rows())
        {
            csv.Append(firstCell);
            csv.Append(row, row.Length);
            if (csv.Length > BufferSize)
            {
                csv.MoveTo(stream);
            }
        }
    }
}
