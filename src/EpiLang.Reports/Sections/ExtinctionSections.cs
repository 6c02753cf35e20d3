namespace EpiLang.Reports;

/// <summary>What <c>epic simulate --stochastic --extinction</c> prints.</summary>
internal static class ExtinctionSections
{
    private const int MostCompartments = 24;

    public static List<Block> Document(EarlyExtinction extinction)
    {
        var (analysis, simulated) = (extinction.Reproduction, extinction.Simulated);
        var interval = Phrase.Of($"{new Figure(simulated.Lower, 4)} to {new Figure(simulated.Upper, 4)}");
        var singles = analysis
            .Infected.Zip(extinction.FromOneCase, (cell, chance) => Table.Row(cell, new Figure(chance, 6)))
            .Take(MostCompartments);
        return
        [
            ReproductionSections.Title(analysis.Model),
            new Heading($"The probability that the initial cases die out early"),
            new Table(
                Table.Head($"method", $"probability", $"95% interval"),
                [
                    Table.Row(Phrase.Of($"branching process"), new Figure(extinction.Branching, 6), null),
                    Table.Row(Phrase.Of($"{extinction.Runs} runs"), new Figure(simulated.Value, 4), interval),
                ]
            ),
            new Table(Table.Head($"one case in", $"probability"), [.. singles]),
            new Heading($"Notes"),
            new Bullets([.. Notes(extinction).OfType<Phrase>()]),
        ];
    }

    private static Phrase R0Of(EarlyExtinction extinction) => Phrase.Equation(Notation.R0, null, extinction.Reproduction.R0.Value);

    private static Phrase?[] Notes(EarlyExtinction extinction) =>
        [
            Phrase.Of(
                $"A run dies out early if it ends before {extinction.OutbreakSize} new infections; `--outbreak` sets that number."
            ),
            Phrase.Of($"The branching process is at the disease-free equilibrium, where {R0Of(extinction)}."),
            extinction.Undecided == 0
                ? null
                : Phrase.Of(
                    $"{extinction.Undecided} runs had neither died out nor grown by the end; `--until` gives them longer."
                ),
            extinction.Branching < extinction.Simulated.Lower - 0.01 || extinction.Branching > extinction.Simulated.Upper + 0.01
                ? Phrase.Of(
                    $"The two differ where the population is small or does not start at that equilibrium, where the rates change, or where R0 is near 1."
                )
                : null,
            .. NextGeneration.TimeNote(extinction.Reproduction.Model).Select(Phrase.From),
        ];
}
