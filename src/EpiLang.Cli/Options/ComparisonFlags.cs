using EpiLang.Reports;
using EpiLang.Studies;

namespace EpiLang.Cli;

/// <summary>One of the runs that <c>simulate</c> compares.</summary>
/// <param name="Key">What stands for it in the first column.</param>
/// <param name="Label">What stands for it in a legend.</param>
/// <param name="Model">The model with its values.</param>
internal sealed record Variant(string Key, Phrase Label, Model Model);

/// <summary>Several runs, and the heading of the column that tells them apart.</summary>
internal sealed record Comparison(string Heading, List<Variant> Variants)
{
    public List<Model> Models => Variants.ConvertAll(variant => variant.Model);

    /// <summary>The outputs that every variant has, if their compartments differ; else null.</summary>
    public string? DefaultOutputs => SizedOutputs.Default(Models) is { } outputs ? string.Join(", ", outputs) : null;

    /// <summary>The heading of a table of all the variants.</summary>
    public static byte[] Header(Comparison? comparison, IEnumerable<string> columns) =>
        Csv.Header(comparison is null ? columns : columns.Prepend(comparison.Heading));

    /// <summary>What starts each row of one variant.</summary>
    public static byte[] FirstCell(Comparison? comparison, int position) =>
        comparison is null ? [] : Terminal.Utf8.GetBytes(comparison.Variants[position].Key + ",");
}

/// <summary>The options that make <c>simulate</c> run several scenarios, or several values of a parameter.</summary>
internal sealed class ComparisonFlags
{
    private const string Baseline = "baseline";
    private const int MostRuns = 200;

    private readonly Option<string> compare = new("--compare")
    {
        HelpName = "all|A,B",
        Description = $"Run several scenarios; `{Baseline}` is the model's own values",
    };
    private readonly Option<string> vary = new("--vary")
    {
        HelpName = VaryFlag.HelpName,
        Description = "Run several values of one parameter",
    };

    public IEnumerable<Option> Options => [compare, vary];

    /// <summary>The runs that the options ask for; null if they ask for none.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="chosen">The model with the values of <c>--scenario</c> and <c>--set</c>.</param>
    /// <param name="inScenario">Gives the model in a scenario, or in none, with the values of <c>--set</c>.</param>
    public Comparison? Read(ParseResult parsed, Model chosen, Func<string?, Model> inScenario) =>
        (parsed.GetValue(compare), parsed.GetValue(vary)) switch
        {
            (null, null) => null,
            (null, var values) => UsageException.Blame(chosen, () => Values(values, chosen)),
            (var names, null) when chosen.ScenarioName is null => UsageException.Blame(chosen, () =>
                Scenarios(names, chosen, inScenario)
            ),
            _ => throw CliErrors.Conflict("`--compare` chooses the scenarios itself", "leave out `--scenario` and `--vary`"),
        };

    private static Comparison Scenarios(string list, Model model, Func<string?, Model> inScenario)
    {
        var declared = model.Scenarios.Select(scenario => scenario.Name).ToList();
        var names =
            list == "all" && !declared.Contains(list)
                ? declared.Prepend(Baseline).Distinct()
                : list.Split(',', StringSplitOptions.TrimEntries);
        var variants = names.Select(name =>
            name == Baseline && !declared.Contains(name)
                ? new Variant(name, SimulationSections.Baseline, inScenario(null))
                : new Variant(name, Phrase.From(name), inScenario(name))
        );
        return new Comparison("scenario", [.. variants]);
    }

    private static Comparison Values(string text, Model model)
    {
        var variation = VaryFlag.Read(text);
        if (variation.Count > MostRuns)
        {
            throw CliErrors.Conflict($"`simulate` compares up to {MostRuns} values", "for more, use `epic sweep`");
        }

        // Binding the name here makes a message about it point to the option.
        _ = new OptionBinder(model.Structure, "--vary").Settable(variation.Name);
        var variants = Enumerable
            .Range(0, (int)variation.Count)
            .Select(i => variation[i])
            .Select(value => new Variant(
                FormattableString.Invariant($"{value + 0.0}"),
                Phrase.Join(Notation.Equal, Phrase.Typed(variation.Name), new Figure(value, 5)),
                model.With(variation.Name, value)
            ));
        return new Comparison(variation.Name, [.. variants]);
    }
}
