using EpiLang.CodeGen;

namespace EpiLang.Tests.Running;

public sealed class CacheTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Values_names_and_comments_do_not_recompile()
    {
        var (cache, text) = (new KernelCache(scratch.Folder), File.ReadAllText(Repository.PathOf("sir")));
        ModelCompiler.Compile(Model.Parse(text), cache);
        ModelCompiler.Compile(Model.Parse(text.Replace("763", "1000").Replace("model SIR", "# a comment")).With("β", 2), cache);
        Assert.Single(Directory.GetFiles(scratch.Folder));
        ModelCompiler.Compile(Model.Parse(text.Replace("I/N", "I")), cache);
        Assert.Equal(2, Directory.GetFiles(scratch.Folder).Length);
    }

    [Fact]
    public void A_damaged_entry_is_compiled_again_and_a_whole_one_is_not()
    {
        var cache = new KernelCache(scratch.Folder);
        cache.GetOrCompile("source", () => [1, 2, 3]);
        Assert.Equal([1, 2, 3], cache.GetOrCompile("source", () => throw new InvalidOperationException()));

        var path = Directory.GetFiles(scratch.Folder).Single();
        var entry = File.ReadAllBytes(path);
        entry[^9] ^= 1;
        File.WriteAllBytes(path, entry);
        Assert.Equal([4], cache.GetOrCompile("source", () => [4]));
    }

    [Fact]
    public void Concurrent_users_always_get_a_whole_entry()
    {
        var image = Enumerable.Range(0, 200_000).Select(i => (byte)i).ToArray();
        Parallel.For(0, 200, i =>
            Assert.True(
                image.AsSpan().SequenceEqual(new KernelCache(scratch.Folder).GetOrCompile($"source {i / 20}", () => image))
            )
        );
        Assert.Equal(10, Directory.GetFiles(scratch.Folder).Length);
    }

    [Fact]
    public void A_cache_that_cannot_be_written_is_no_error() =>
        Assert.Equal([1], new KernelCache(Path.Combine(scratch.Write("file", ""), "folder")).GetOrCompile("source", () => [1]));
}
