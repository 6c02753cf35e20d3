using EpiLang.Runtime;
using EpiLang.Studies;

namespace EpiLang.Cli;

/// <summary>The options that say how far and how to integrate.</summary>
/// <param name="hasEnd">Whether the command takes its last time from these.</param>
/// <param name="canBeRandom">Whether it can run the model at random too.</param>
internal sealed class SolverFlags(bool hasEnd = true, bool canBeRandom = false)
{
    private const double SmallestRelativeTolerance = 1e-14;

    private readonly Option<string> until = new("--until")
    {
        HelpName = "T",
        Description = "The last time [default: the model's, or 100]",
    };
    private readonly Option<string> method = new("--method")
    {
        HelpName = "auto|dopri5|dop853|stiff|rk4",
        Description = $"The solver{(canBeRandom ? ", or exact or tau with --stochastic" : "")} [default: auto]",
    };
    private readonly Option<string> step = new("--step")
    {
        HelpName = "H",
        Description = "The fixed step of rk4 [default: 0.01]",
    };
    private readonly Option<string> rtol = new("--rtol")
    {
        HelpName = "X",
        Description = "The relative tolerance [default: 1e-9]",
    };
    private readonly Option<string> atol = new("--atol")
    {
        HelpName = "X",
        Description = "One absolute tolerance for all [default: 1e-12, and none for compartments that can grow again]",
    };
    private readonly Option<bool> allowNegative = new("--allow-negative")
    {
        Description = "Go on when a compartment falls below zero",
    };

    public IEnumerable<Option> Options => hasEnd ? [until, method, step, rtol, atol, allowNegative] : [method, step, rtol, atol];

    public double? Until(ParseResult parsed) => parsed.Number(until);

    public SolverOptions Solver(ParseResult parsed)
    {
        var defaults = new SolverOptions();
        var relative = parsed.Number(rtol, value => value is >= SmallestRelativeTolerance and < 1, "a number from 1e-14 up to 1");
        var options = new SolverOptions
        {
            Method = Method(parsed),
            AllowNegative = parsed.GetValue(allowNegative),
            Step = parsed.Positive(step) ?? defaults.Step,
            RelativeTolerance = relative ?? defaults.RelativeTolerance,
        };
        return parsed.Positive(atol) is { } absolute ? options with { AbsoluteTolerance = absolute } : options;
    }

    public StochasticMethod RandomMethod(ParseResult parsed)
    {
        parsed.Exclude("--stochastic", "random runs have no steps or tolerances to set", step, rtol, atol, allowNegative);
        return parsed.GetValue(method) switch
        {
            null or "auto" => StochasticMethod.Auto,
            "exact" => StochasticMethod.Exact,
            "tau" => StochasticMethod.Tau,
            var other => throw CliErrors.BadOption(method.Name, other, "with `--stochastic`, choose auto, exact or tau"),
        };
    }

    private SolverMethod Method(ParseResult parsed)
    {
        var hasStep = parsed.GetValue(step) is not null;
        var chosen = parsed.GetValue(method) switch
        {
            null => hasStep ? SolverMethod.Rk4 : SolverMethod.Auto,
            "auto" => SolverMethod.Auto,
            "dopri5" => SolverMethod.Dopri5,
            "dop853" => SolverMethod.Dop853,
            "stiff" => SolverMethod.Stiff,
            "rk4" => SolverMethod.Rk4,
            var other => throw CliErrors.BadOption(method.Name, other, $"choose one of {method.HelpName!.Replace("|", ", ")}"),
        };
        return hasStep && chosen != SolverMethod.Rk4
            ? throw CliErrors.Conflict(
                "`--step` is for `--method rk4`; the other methods choose their own steps",
                "use `--rtol` and `--atol`, or `--method rk4`"
            )
            : chosen;
    }
}
