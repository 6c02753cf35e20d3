namespace EpiLang.Algebra;

/// <summary>
/// Lets an editor abandon work that an edit has made useless. The token belongs to the thread, as it would otherwise pass
/// through every method of the algebra; the loops that can run long ask for it.
/// </summary>
internal static class Cancellation
{
    [ThreadStatic]
    private static CancellationToken current;

    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static T Under<T>(Func<T> work, CancellationToken token)
    {
        var outer = current;
        current = token;
        try
        {
            Check();
            return work();
        }
        finally
        {
            current = outer;
        }
    }

    public static void Check() => current.ThrowIfCancellationRequested();
}
