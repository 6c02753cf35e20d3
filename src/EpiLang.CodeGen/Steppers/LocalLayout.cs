namespace EpiLang.CodeGen;

/// <summary>For several runs of a small model: each compartment is a local vector, with a lane for each run.</summary>
internal sealed class LocalLayout : WrittenOutLayout
{
    public LocalLayout(StraightBody body, Emission target, int stages)
        : base(body, target)
    {
        foreach (var (i, compartment) in body.Smooth.Model.State.Index())
        {
            var slopes = Fresh($"d{compartment.Name}", 1, stages);
            Holders.Add(new CompartmentCode(target.Names.Fresh(compartment.Name + "_0"), Names[i], stage => slopes[stage]));
        }
    }

    protected override List<CompartmentCode> Holders { get; } = [];

    public override void WriteLoad()
    {
        Code.Lines(Holders.Select((each, i) => $"V {each.Start} = lanes[StateSlot + {i}], {each.Point} = {each.Start};"));
        WriteDeclarations();
    }

    public override void WriteStore() => Code.Lines(Holders.Select((each, i) => $"lanes[StateSlot + {i}] = {each.Start};"));

    public override void WriteSlopes(int stage)
    {
        WriteLocals(Body.Derivatives);
        Code.Lines(Holders.Zip(Body.Derivatives.Results, (each, rate) => $"V {each.Slope(stage)} = {Target.Printer().Print(rate)};"));
    }
}
