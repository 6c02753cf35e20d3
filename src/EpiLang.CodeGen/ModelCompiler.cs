using System.Runtime.Loader;
using System.Text;

namespace EpiLang.CodeGen;

/// <summary>A file that <see cref="ModelCompiler.Export"/> makes.</summary>
/// <param name="Name">Its name, without a folder.</param>
/// <param name="Content">Its bytes.</param>
internal sealed record ExportedFile(string Name, ReadOnlyMemory<byte> Content);

/// <summary>The back end of the compiler: a model to C#, and C# to running code.</summary>
public static class ModelCompiler
{
    // Kernels in memory all have this name, so that a model's name is no part of its cache key.
    internal const string InMemoryName = "Kernel";

    /// <summary>Compiles a model in memory.</summary>
    /// <param name="model">The model.</param>
    /// <param name="cache">Where to look for it first and to keep it, such as <see cref="KernelCache.ForUser"/>.</param>
    public static CompiledModel Compile(Model model, KernelCache? cache = null) =>
        Compile(KernelBody.For(new SmoothModel(model)), cache);

    /// <summary>The model's C#, its assembly, and the one library that they need.</summary>
    internal static ImmutableArray<ExportedFile> Export(Model model)
    {
        var (body, name) = (KernelBody.For(new SmoothModel(model)), Identifiers.TypeName(model.Name));
        var sources = new Dictionary<string, string> { [$"{name}.cs"] = KernelEmitter.WithValues(body, name) };
        if (StepperEmitter.WidthsFor(body) is [_, ..] widths)
        {
            var method = model.Inputs.IsEmpty ? SolverMethod.Auto : SolverMethod.Dopri5;
            var steppers = widths.Select(width => StepperEmitter.Write(body, name, width, method, hasOwnTolerances: true));
            sources[$"{name}.Steppers.cs"] = string.Join('\n', steppers.Prepend(KernelEmitter.Header));
        }

        return
        [
            .. sources.Select(source => new ExportedFile(source.Key, Encoding.UTF8.GetBytes(source.Value))),
            new ExportedFile($"{name}.dll", RoslynCompiler.Compile(name, sources.Values)),
            new ExportedFile(EmbeddedAssemblies.Runtime, EmbeddedAssemblies.Read(EmbeddedAssemblies.Runtime)),
        ];
    }

    internal static CompiledModel Compile(KernelBody body, KernelCache? cache)
    {
        var kernel = Load<ModelKernel>(KernelEmitter.Equations(body, InMemoryName), InMemoryName, cache);
        return new CompiledModel(body.Smooth.Model, kernel, new StepperSource(body, cache));
    }

    internal static T Load<T>(string source, string typeName, KernelCache? cache)
    {
        using var image = new MemoryStream(cache?.GetOrCompile(source, Compile) ?? Compile());

        // A collectible context lets a long-running process drop the models that it no longer uses.
        var assembly = new AssemblyLoadContext(typeName, isCollectible: true).LoadFromStream(image);
        return (T)Activator.CreateInstance(assembly.GetType($"{KernelEmitter.Namespace}.{typeName}", throwOnError: true)!)!;

        byte[] Compile() => RoslynCompiler.Compile(typeName, source);
    }
}
