using EpiLang.Studies;

namespace EpiLang.Cli;

internal sealed class SimulateCommand : ModelCommand
{
    private const int BufferSize = 1 << 15;

    private readonly SolverFlags solver = new();
    private readonly Option<string> every = new("--every")
    {
        HelpName = "DT",
        Description = "The interval between rows [default: 1, finer on short spans]",
    };
    private readonly Option<string[]> outputs = new("--output")
    {
        HelpName = "LIST",
        Description = "The columns: names, expressions, incidence(flow), cumulative(flow), Rt [default: the compartments]",
    };

    public SimulateCommand(Terminal terminal)
        : base("simulate", "Integrate the model, and write its course as CSV", terminal) =>
        AddOptions([every, outputs, .. solver.Options]);

    protected override ExitCode Run(ParseResult parsed)
    {
        var options = new SimulationOptions
        {
            Until = solver.Until(parsed),
            Every = parsed.Positive(every),
            Outputs = parsed.GetValue(outputs) is [_, ..] lists ? string.Join(", ", lists) : null,
            Solver = solver.Solver(parsed),
        };
        var model = LoadModel(parsed);
        var simulation = UsageException.Blame(model, () => new Simulation(model, options, Compile));
        Terminal.Report(simulation.Warnings);
        WriteResult(parsed, stream => Write(simulation, stream));
        return ExitCode.Success;
    }

    private static void Write(Simulation simulation, Stream stream)
    {
        var csv = new Csv();
        stream.Write(Csv.Header(simulation.Columns));
        try
        {
            foreach (var row in simulation.Rows())
            {
                csv.Append(row, row.Length);
                if (csv.Length > BufferSize)
                {
                    csv.MoveTo(stream);
                }
            }
        }
        finally
        {
            // The rows before a failure help to find its cause.
            csv.MoveTo(stream);
        }
    }
}
