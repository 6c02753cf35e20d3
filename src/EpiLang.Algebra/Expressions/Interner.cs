using System.Runtime.InteropServices;

namespace EpiLang.Algebra;

/// <summary>
/// The table that makes equal expressions one object (Filliâtre and Conchon, "Type-safe modular hash-consing", 2006).
/// It holds them weakly, so a long-running process keeps only the expressions still in use.
/// </summary>
internal static class Interner
{
    private const int SmallestTable = 1024;

    private static readonly Lock Gate = new();
    private static Entry?[] buckets = new Entry?[SmallestTable];
    private static int count;

    public static Expr Intern(Expr candidate)
    {
        var hash = candidate.GetHashCode();
        lock (Gate)
        {
            for (var entry = BucketFor(hash); entry is not null; entry = entry.Next)
            {
                if (entry.Hash == hash && entry.Node.TryGetTarget(out var known) && HaveSameStructure(known, candidate))
                {
                    return known;
                }
            }

            Insert(new Entry(hash, new WeakGCHandle<Expr>(candidate)));
            if (count > buckets.Length)
            {
                DropCollectedEntries();
            }

            return candidate;
        }
    }

    private static ref Entry? BucketFor(int hash) => ref buckets[(hash ^ (hash >>> 15)) & (buckets.Length - 1)];

    private static bool HaveSameStructure(Expr a, Expr b) =>
        a.HasSamePayload(b) && a.Operands.AsSpan().SequenceEqual(b.Operands.AsSpan());

    private static void Insert(Entry entry)
    {
        ref var bucket = ref BucketFor(entry.Hash);
        entry.Next = bucket;
        bucket = entry;
        count++;
    }

    private static void DropCollectedEntries()
    {
        var alive = new List<Entry>();
        foreach (var bucket in buckets)
        {
            for (var entry = bucket; entry is not null; entry = entry.Next)
            {
                if (entry.Node.TryGetTarget(out _))
                {
                    alive.Add(entry);
                }
                else
                {
                    entry.Node.Dispose();
                }
            }
        }

        var size = System.Numerics.BitOperations.RoundUpToPowerOf2((uint)Math.Max(SmallestTable, 2 * alive.Count));
        buckets = new Entry?[size];
        count = 0;
        alive.ForEach(Insert);
    }

    private sealed class Entry(int hash, WeakGCHandle<Expr> node)
    {
        public int Hash => hash;

        public WeakGCHandle<Expr> Node => node;

        public Entry? Next { get; set; }
    }
}
