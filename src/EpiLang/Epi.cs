using EpiLang.Analysis;
using EpiLang.CodeGen;
using EpiLang.Language;
using EpiLang.Studies;

namespace EpiLang;

/// <summary>The way in: load a model, analyse it, compile it, simulate it.</summary>
/// <example>
/// <code>
/// var model = Epi.Load("seir.epi").With("β", 0.5);
/// Console.WriteLine(model.R0().Formula);
/// foreach (var row in model.Compile().Simulate().Rows()) { … }
/// </code>
/// </example>
public static class Epi
{
    /// <summary>Reads a model file, and the data files that it names.</summary>
    /// <exception cref="ModelException">The model or its data has errors.</exception>
    /// <exception cref="IOException">The model's own file cannot be read.</exception>
    public static Model Load(string path) =>
        Model.Parse(SourceText.FromBytes(File.ReadAllBytes(path), path).Text, path, File.ReadAllBytes);

    /// <summary>Reads a model from its text. It can name no data files.</summary>
    /// <exception cref="ModelException">The text has errors.</exception>
    public static Model Parse(string text) => Model.Parse(text);

    /// <summary>The basic reproduction number, as a formula and a value.</summary>
    /// <exception cref="ModelException">The model has none. The exception says why.</exception>
    public static Result R0(this Model model) => NextGeneration.Analyze(model).R0;

    /// <summary>R0 with its working, the equilibria and their stability, the sensitivities and the bifurcation.</summary>
    /// <exception cref="ModelException">The rates are too intricate to analyse.</exception>
    public static ModelAnalysis Analyze(this Model model) => ModelAnalysis.Of(model);

    /// <summary>Compiles a model to running code, or takes that from the user's cache.</summary>
    public static CompiledModel Compile(this Model model) => ModelCompiler.Compile(model, KernelCache.ForUser());

    /// <summary>Prepares a run, whose rows are computed as they are read.</summary>
    /// <exception cref="ModelException">An output is wrong, or a parameter that is needed has no value.</exception>
    public static Simulation Simulate(this CompiledModel compiled, SimulationOptions? options = null) => new(compiled, options);
}
