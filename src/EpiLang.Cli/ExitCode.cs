namespace EpiLang.Cli;

internal enum ExitCode
{
    Success = 0,

    /// <summary>The model or the data is wrong, or an expectation failed.</summary>
    Failure = 1,

    Usage = 2,

    Bug = 70,

    /// <summary>What shells report for Ctrl-C.</summary>
    Interrupted = 130,

    /// <summary>What they report when the reader of a pipe has gone.</summary>
    ClosedPipe = 141,
}

/// <summary>The command line is wrong.</summary>
internal sealed class UsageException(params ImmutableArray<Diagnostic> diagnostics) : Exception
{
    public ImmutableArray<Diagnostic> Diagnostics => diagnostics;

    /// <summary>Runs code that reads options, and blames the command line for errors that are not in the model's file.</summary>
    public static T Blame<T>(Model model, Func<T> readOptions, string? except = null)
    {
        try
        {
            return readOptions();
        }
        catch (ModelException exception)
            when (exception.Diagnostics.All(diagnostic =>
                    diagnostic.Span?.Source != model.Structure.Source && diagnostic.Code != except
                )
            )
        {
            throw new UsageException(exception.Diagnostics);
        }
    }
}
