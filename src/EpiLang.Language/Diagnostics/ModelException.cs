namespace EpiLang.Language;

/// <summary>A model is wrong, or cannot give what was asked of it.</summary>
public sealed class ModelException : Exception
{
    /// <summary>Reports the given diagnostics.</summary>
    public ModelException(params ImmutableArray<Diagnostic> diagnostics)
        : base(string.Join("\n", diagnostics)) => Diagnostics = diagnostics;

    /// <summary>What is wrong, and how to mend it.</summary>
    public ImmutableArray<Diagnostic> Diagnostics { get; }
}
