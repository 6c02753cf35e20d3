namespace EpiLang.Cli;

/// <summary>The options of work that is random, and is shared among threads.</summary>
internal sealed class ParallelFlags(string subject)
{
    private const int MostThreads = 4096;

    private readonly Option<string> seed = new("--seed") { HelpName = "K", Description = $"The seed of {subject} [default: 1]" };
    private readonly Option<string> threads = new("--threads")
    {
        HelpName = "N",
        Description = "How many threads to use [default: one per core]",
    };

    public IEnumerable<Option> Options => [seed, threads];

    public bool HasSeed(ParseResult parsed) => parsed.GetValue(seed) is not null;

    public int Seed(ParseResult parsed) =>
        (int?)
            parsed.Number(
                seed,
                value => double.IsInteger(value) && value is >= 0 and <= int.MaxValue,
                "a whole number of 0 or more"
            )
        ?? 1;

    public int Threads(ParseResult parsed) => parsed.Count(threads, MostThreads) ?? Environment.ProcessorCount;
}
