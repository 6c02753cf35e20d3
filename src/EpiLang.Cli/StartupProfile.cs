using System.Runtime;
using EpiLang.CodeGen;

namespace EpiLang.Cli;

/// <summary>
/// Lets a second core compile the methods that this command needed last time, which takes about a third off a short run.
/// The runtime does not write its list whole or not at all, so each process works on a copy.
/// </summary>
internal sealed class StartupProfile : IDisposable
{
    private readonly string shared;
    private readonly string own;

    private StartupProfile(string folder, string command)
    {
        shared = Path.Combine(folder, command + ".startup");
        own = shared + "." + Path.GetRandomFileName();
        if (File.Exists(shared))
        {
            File.Copy(shared, own);
        }

        ProfileOptimization.SetProfileRoot(folder);
        ProfileOptimization.StartProfile(Path.GetFileName(own));
        File.Delete(own);
    }

    /// <summary>Null where there is no cache to keep it in, which costs only time.</summary>
    public static StartupProfile? Start(string[] arguments)
    {
        try
        {
            return
                arguments
                    is [
                        ("check" or "compile" or "r0" or "analyze" or "verify" or "simulate" or "sweep" or "fit")
                        and var command,
                        ..,
                    ]
                && KernelCache.ForUser()?.CreateFolder() is { } folder
                ? new StartupProfile(folder, command)
                : null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public void Dispose()
    {
        try
        {
            ProfileOptimization.StartProfile(null);
            if (File.Exists(own))
            {
                File.Move(own, shared, overwrite: true);
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // The next run just starts a little more slowly.
        }
    }
}
