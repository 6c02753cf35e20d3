namespace EpiLang.Runtime;

/// <summary>
/// Carries out the flows of one event, all from the state before it. Out of each source the shares go first. The amounts take
/// from what is left, and divide it in proportion if it is not enough. Nothing leaves an empty source, whatever its flows say.
/// </summary>
internal sealed class Mover
{
    // How far rounding may take a share or an amount past its bounds.
    private const double Slack = 1e-9;

    // Shares that come this close to 1 leave nobody behind.
    private const double Rounding = 1e-15;

    private readonly int[] targets;
    private readonly MoveTally[] tallies;
    private readonly Outlet[] outlets;
    private readonly int[] idle;
    private readonly double[] remainders;
    private readonly double[] portions;

    public Mover(ModelEvent each)
    {
        int[] sources = [.. each.Moves.SelectMany(group => group.Sources)];
        bool[] isShare = [.. each.Moves.SelectMany(group => group.Sources.Select(_ => group.AreShares))];
        (targets, tallies) = ([.. each.Moves.SelectMany(group => group.Targets)], [.. each.Tallies]);

        // A flow from a cell to itself moves nobody.
        var isIdle = Enumerable.Range(0, sources.Length).ToLookup(i => sources[i] == targets[i]);
        idle = [.. isIdle[true]];
        outlets =
        [
            .. isIdle[false]
                .GroupBy(i => sources[i])
                .Select(moves => new Outlet(moves.Key, [.. moves.Where(i => isShare[i])], [.. moves.Where(i => !isShare[i])])),
        ];
        (remainders, portions) = (new double[outlets.Length], new double[sources.Length]);
    }

    public int Count => targets.Length;

    /// <summary>False, with the state as it was, if a share or an amount is impossible.</summary>
    /// <param name="moves">The share or amount of each flow, which is replaced by how many it has moved.</param>
    /// <param name="state">The compartments.</param>
    /// <param name="chance">Decides who moves in a stochastic run; null in any other.</param>
    public bool TryMove(Span<double> moves, Span<double> state, Chance? chance)
    {
        Clear(moves, idle);
        for (var i = 0; i < outlets.Length; i++)
        {
            var (source, shares, amounts) = outlets[i];
            ref var left = ref remainders[i];
            left = source < 0 ? double.PositiveInfinity : state[source];
            if (left <= 0)
            {
                Clear(moves, shares);
                Clear(moves, amounts);
            }
            else if (!TryShares(shares, moves, ref left, chance) || !TryAmounts(amounts, moves, ref left, chance))
            {
                return false;
            }
        }

        Deliver(moves, state);
        return true;
    }

    private static void Clear(Span<double> moves, int[] positions)
    {
        foreach (var i in positions)
        {
            moves[i] = 0;
        }
    }

    // A multinomial draw is a binomial one for each share in turn, among those who have not yet moved.
    private static bool TryShares(int[] shares, Span<double> moves, ref double left, Chance? chance)
    {
        var (whole, unclaimed) = (left, 1.0);
        foreach (var i in shares)
        {
            if (!(moves[i] >= -Slack && moves[i] <= unclaimed + Slack))
            {
                return false;
            }

            var share = Math.Max(moves[i], 0);
            var takesAll = share >= unclaimed - Rounding;
            moves[i] = takesAll ? left : chance?.Choose(left, share / unclaimed) ?? Math.Min(left, share * whole);
            (left, unclaimed) = (left - moves[i], unclaimed - share);
        }

        return true;
    }

    private bool TryAmounts(int[] amounts, Span<double> moves, ref double left, Chance? chance)
    {
        var total = 0.0;
        foreach (var i in amounts)
        {
            if (moves[i] is not (>= -Slack and <= double.MaxValue))
            {
                return false;
            }

            total += moves[i] = Math.Max(moves[i], 0);
        }

        var isShort = total > left;
        for (var j = 0; j < amounts.Length; j++)
        {
            portions[j] = isShort ? moves[amounts[j]] / total * left : moves[amounts[j]];
        }

        chance?.Round(portions.AsSpan(0, amounts.Length));
        for (var j = 0; j < amounts.Length; j++)
        {
            left -= moves[amounts[j]] = isShort && j == amounts.Length - 1 ? left : Math.Min(left, portions[j]);
        }

        return true;
    }

    private void Deliver(ReadOnlySpan<double> moves, Span<double> state)
    {
        for (var i = 0; i < outlets.Length; i++)
        {
            if (outlets[i].Source >= 0)
            {
                state[outlets[i].Source] = remainders[i];
            }
        }

        for (var i = 0; i < targets.Length; i++)
        {
            if (targets[i] >= 0)
            {
                state[targets[i]] += moves[i];
            }
        }

        foreach (var tally in tallies)
        {
            foreach (var i in tally.Moves)
            {
                state[tally.Counter] += moves[i];
            }
        }
    }

    /// <summary>The positions of the flows out of one compartment, or from the outside.</summary>
    private sealed record Outlet(int Source, int[] Shares, int[] Amounts);
}
