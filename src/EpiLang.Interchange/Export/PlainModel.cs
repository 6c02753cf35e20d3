namespace EpiLang.Interchange;

/// <summary>A model cell by cell, which is how every export has it.</summary>
internal sealed class PlainModel
{
    private const long LargestSize = 20_000_000;

    /// <exception cref="ModelException">It would be too large.</exception>
    public PlainModel(Model model)
    {
        var events = new PlainEvents(model);
        (Model, Events) = (events.Model, events.Events);
        var flat = model.Flat;
        Flows = [.. model.Structure.Flows.SelectMany(flat.FlowsOf)];
        Equations = [.. model.Structure.Equations.SelectMany(flat.CellsOf)];
        if (
            Flows.Sum(flow => flow.Rate.Size)
                + Equations.Sum(equation => equation.Value.Size)
                + model.Lets.Sum(let => let.Body.Size)
            > LargestSize
        )
        {
            throw InterchangeErrors.TooLargeToExport("the equations");
        }
    }

    public Model Model { get; }

    /// <summary>The flows that are written as such.</summary>
    public ImmutableArray<Flow> Flows { get; }

    public ImmutableArray<Setting> Equations { get; }

    public ImmutableArray<PlainEvent> Events { get; }

    public IEnumerable<Symbol> Symbols =>
        [
            .. Model.State,
            .. Model.Parameters.Select(parameter => parameter.Symbol),
            .. Model.Inputs.Select(input => input.Symbol),
            .. Model.Lets.Select(let => let.Symbol),
        ];

    /// <summary>An ASCII name for each symbol. Those that are ASCII already have the first choice.</summary>
    public static Dictionary<Symbol, string> Names(NamePool pool, IEnumerable<Symbol> symbols) =>
        pool.Share(symbols.OrderBy(symbol => NamePool.Ascii(symbol.Name) != symbol.Name), symbol => NamePool.Ascii(symbol.Name));
}
