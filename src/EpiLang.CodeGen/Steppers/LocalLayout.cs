namespace EpiLang.CodeGen;

/// <summary>For several runs of a small model: each compartment is a local vector, with a lane for each run.</summary>
internal sealed class LocalLayout : WrittenOutLayout
{
    public LocalLayout(StraightBody body, Emission target, int stages, bool hasOwnTolerances)
        : base(body, target, hasOwnTolerances)
    {
        foreach (var (i, compartment) in body.Smooth.Model.State.Index())
        {
            var slopes = Fresh($"d{compartment.Name}", 1, stages);
            var holder = new CompartmentCode(target.Names.Fresh(compartment.Name + "_0"), Names[i], stage => slopes[stage]);
            Holders.Add(WithTolerance(holder, compartment.Name));
        }
    }

    protected override List<CompartmentCode> Holders { get; } = [];

    public override void WriteLoad()
    {
        Code.Lines(Holders.Select((each, i) => $"V {each.Start} = {Slot(i)}, {each.Point} = {each.Start};"));
        foreach (var (i, each) in HasOwnTolerances ? Holders.Index() : [])
        {
            Code.Line($"V {each.Tolerance} = {Slot(ToleranceSlot + i)}, {each.Lasting} = {Slot(ToleranceSlot + Dimension + i)};");
        }

        WriteDeclarations();
    }

    public override void WriteStore()
    {
        Code.Lines(Holders.Select((each, i) => $"{Slot(i)} = {each.Start};"));
        Code.Lines(HasOwnTolerances ? Holders.Select((each, i) => $"{Slot(ToleranceSlot + i)} = {each.Tolerance};") : []);
    }

    public override void WriteSlopes(int stage)
    {
        WriteLocals(Body.Derivatives);
        Code.Lines(
            Holders.Zip(Body.Derivatives.Results, (each, rate) => $"V {each.Slope(stage)} = {Target.Printer().Print(rate)};")
        );
    }
}
