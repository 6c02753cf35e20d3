using EpiLang.Reports;
using EpiLang.Studies;

namespace EpiLang.Cli;

/// <summary>The plot of one or more sets of random runs. It keeps only their lines, so that the runs can go.</summary>
internal sealed class RunsPicture(Model model, Comparison? comparison, ImmutableArray<string> outputs, bool isLogarithmic)
{
    private readonly List<List<List<Mark>>> sets =
        outputs.Length <= CoursePlots.MostCharts ? [] : throw CliErrors.TooManyCharts(CoursePlots.MostCharts);

    private Plate? single;
    private int runs;

    public void Add(RunSpread spread, List<int> incidences)
    {
        runs = spread.Runs;
        if (comparison is null)
        {
            single = SpreadPlots.Of(model, spread, incidences, isLogarithmic);
            return;
        }

        var label = comparison.Variants[sets.Count].Label;
        sets.Add(SpreadPlots.OneOfSeveral(spread, incidences, label, sets.Count, comparison.Variants.Count));
    }

    public Plate Compose() => single ?? SpreadPlots.Compared(model, outputs, sets, runs, isLogarithmic);
}
