namespace EpiLang.Language;

/// <summary>The sizes past which a model is refused. docs/limits.md states them, and they may only ever grow.</summary>
internal static class Limits
{
    public const int Tokens = 500_000;
    public const int TokensInStatement = 100_000;
    public const int Statements = 20_000;
    public const int NestedBlocks = 32;

    /// <summary>Of an expression with its <c>let</c>s written out. The algebra is recursive.</summary>
    public const int Depth = 400;

    /// <summary>Of an expression with its <c>let</c>s written out, in characters with every name counted as two.</summary>
    public const int Size = 2_000_000;

    public const int Labels = 100_000;
    public const int Compartments = 200_000;
    public const int Cells = 1_200_000;
    public const int Combinations = 1_000_000_000;
    public const int Events = 2_000;

    /// <summary>The terms and flows that loops may be written out into. A run keeps its loops, and so has no such limit.</summary>
    public const int Unrolled = 3_000_000;
}
