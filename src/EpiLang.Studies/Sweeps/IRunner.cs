namespace EpiLang.Studies;

/// <summary>Runs a model at a batch of points, and gives the results that <see cref="Summaries"/> names.</summary>
internal interface IRunner
{
    void Clear();

    /// <param name="row">The run's row in the whole sweep.</param>
    /// <param name="point">Its coordinates.</param>
    void Add(long row, ReadOnlySpan<double> point);

    void Solve();

    /// <inheritdoc cref="Integrator.HasLostAccuracy"/>
    bool HasLostAccuracy(int index);

    /// <summary>Writes the results of one run. If it failed they are NaN, and what is returned can say why.</summary>
    Func<Diagnostic>? WriteResults(int index, Span<double> results);
}
