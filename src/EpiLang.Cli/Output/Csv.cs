using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EpiLang.Cli;

/// <summary>
/// Formats tables of numbers as CSV, with the shortest digits that read back to the same double. An instance serves one thread
/// at a time.
/// </summary>
/// <param name="repeatingColumns">How many columns, from the first, repeat their numbers; their texts are remembered.</param>
internal sealed class Csv(int repeatingColumns = 0)
{
    private const int Room = 32;
    private const int MemoBits = 12;

    private readonly Memo[] memos = new Memo[repeatingColumns == 0 ? 0 : 1 << MemoBits];
    private readonly ArrayBufferWriter<byte> buffer = new();

    /// <summary>How many bytes wait to be written.</summary>
    public int Length => buffer.WrittenCount;

    public static byte[] Header(IEnumerable<string> columns) =>
        Terminal.Utf8.GetBytes(string.Join(',', columns.Select(Data.CsvCell.Of)) + "\n");

    /// <summary>Appends whole rows, given one after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Append(ReadOnlySpan<double> values, int columns)
    {
        var text = buffer.GetSpan(values.Length * Room);
        var (length, column) = (0, 0);
        foreach (var value in values)
        {
            length +=
                column < repeatingColumns
                    ? Recall(value + 0.0, text[length..])
                    : ShortestDecimal.Write(value + 0.0, text[length..]);
            column = column + 1 == columns ? 0 : column + 1;
            text[length++] = (byte)(column == 0 ? '\n' : ',');
        }

        buffer.Advance(length);
    }

    public void Append(ReadOnlySpan<byte> text) => buffer.Write(text);

    public void MoveTo(Stream stream)
    {
        stream.Write(buffer.WrittenSpan);
        buffer.ResetWrittenCount();
    }

    // Fibonacci hashing (Knuth, TAOCP 3, 6.4).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Recall(double value, Span<byte> text)
    {
        var bits = BitConverter.DoubleToUInt64Bits(value);
        ref var memo = ref memos[bits * 0x9E3779B97F4A7C15 >> (64 - MemoBits)];
        if (memo.Bits != bits || memo.Length == 0)
        {
            (memo.Bits, memo.Length) = (bits, ShortestDecimal.Write(value, memo.Digits));
        }

        MemoryMarshal.Write(text, in memo.Digits);
        return memo.Length;
    }

    private struct Memo
    {
        public ulong Bits;
        public int Length;
        public Digits Digits;
    }

    [InlineArray(Room)]
    private struct Digits
    {
        private byte first;
    }
}
