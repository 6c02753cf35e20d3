using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace EpiLang.CodeGen;

/// <summary>Compiles generated C# in memory. No other class names a Roslyn type, so a cached model never loads Roslyn.</summary>
internal static class RoslynCompiler
{
    private static readonly MetadataReference[] References =
    [
        .. EmbeddedAssemblies.Names.Select(name => MetadataReference.CreateFromImage(EmbeddedAssemblies.Read(name))),
    ];

    public static byte[] Compile(string assemblyName, params IEnumerable<string> sources)
    {
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            optimizationLevel: OptimizationLevel.Release,
            warningLevel: 0,
            deterministic: true
        );
        var trees = sources.Select(source => CSharpSyntaxTree.ParseText(source));
        using var image = new MemoryStream();
        var result = CSharpCompilation.Create(assemblyName, trees, References, options).Emit(image);
        return result.Success
            ? image.ToArray()
            : throw new InvalidOperationException(
                $"The generated code does not compile: {string.Join("; ", result.Diagnostics.Take(3))}"
            );
    }
}
