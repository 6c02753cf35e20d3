namespace EpiLang.CodeGen;

/// <summary>Writes the statements of a kernel's methods. There is one kind for straight-line code, and one for loops.</summary>
internal abstract class KernelBody(SmoothModel smooth)
{
    public SmoothModel Smooth => smooth;

    /// <summary>Read this only after every method has been lowered, as each may add constants.</summary>
    public abstract int ConstantCount { get; }

    /// <summary>The functions of time and state besides the Jacobian, by the name of their method.</summary>
    protected Dictionary<string, List<Tabulation>> Functions { get; } =
        new()
        {
            [nameof(ModelKernel.TimeSwitches)] = SmoothModel.ValuesOf(smooth.TimeSwitches),
            [nameof(ModelKernel.StateSwitches)] = SmoothModel.ValuesOf(smooth.StateSwitches),
            [nameof(ModelKernel.EventValues)] = smooth.EventValues,
            [nameof(ModelKernel.Propensities)] = smooth.Propensities,
        };

    public IEnumerable<string> FunctionNames => Functions.Keys.Where(name => Functions[name].Count > 0);

    public static KernelBody For(SmoothModel smooth) =>
        smooth.Model.Structure.IsStratified ? new LoopBody(smooth) : new StraightBody(smooth);

    /// <summary>Reads <c>parameters</c> and writes <c>constants</c>.</summary>
    public abstract void WritePrepare(Emission target);

    /// <summary>Reads <c>t</c>, <c>state</c> and <c>constants</c>, and writes <c>derivatives</c>.</summary>
    public abstract void WriteDerivatives(Emission target);

    /// <summary>Likewise, and writes <c>jacobian</c>.</summary>
    public abstract void WriteJacobian(Emission target);

    /// <summary>Likewise, and writes <c>values</c>.</summary>
    public abstract void WriteFunction(string name, Emission target);

    /// <summary>Likewise, for the margins of the switches on the state.</summary>
    public abstract void WriteMargins(Emission target);
}

/// <summary>Where code is being written, and for which type of number.</summary>
/// <param name="Code">The text.</param>
/// <param name="Names">The identifiers of the class being written.</param>
/// <param name="Lanes">The lanes of a stepper; null in a kernel, which works on doubles and reads as the model does.</param>
internal sealed record Emission(CodeWriter Code, Identifiers Names, LaneSyntax? Lanes = null)
{
    public string Type => Lanes is null ? "double" : "V";

    public CSharpPrinter Printer(Func<Expr, string>? variable = null)
    {
        variable ??= symbol => Names[(Symbol)symbol];
        return Lanes is { Width: > 1 } ? new VectorPrinter(variable, Lanes) : new ScalarPrinter(variable);
    }
}
