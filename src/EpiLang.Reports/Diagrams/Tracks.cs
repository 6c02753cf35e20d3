namespace EpiLang.Reports;

/// <summary>
/// Gives each stop its height. The heaviest path is laid in one straight line, then the heaviest of what is left, each where it is
/// free of the others, crosses the fewest arrows and is nearest to what it joins.
/// </summary>
internal static class Tracks
{
    private const double Clearance = 6;
    private const double CostOfCrossing = 200;

    public static void Place(List<Stop> stops)
    {
        var columns = stops.ToLookup(stop => stop.Column);
        while (NextTrack(stops) is [_, ..] track)
        {
            var rivals = track
                .SelectMany(stop => columns[stop.Column].Where(other => other.IsPlaced).Select(other => (stop, other)))
                .ToList();
            var joined = track
                .SelectMany(stop => stop.Left.Concat(stop.Right))
                .Where(other => other.IsPlaced)
                .Select(other => other.Y)
                .DefaultIfEmpty()
                .ToList();

            // At each of these heights, a stop of the track would just touch another.
            var taken = rivals.ConvertAll(pair =>
                (From: pair.other.Top - pair.stop.Below - Clearance, To: pair.other.Bottom + pair.stop.Above + Clearance)
            );
            var best = joined
                .Concat(taken.SelectMany(span => new[] { span.From, span.To }))
                .Where(y => !taken.Exists(span => y > span.From + 0.01 && y < span.To - 0.01))
                .Distinct()
                .MinBy(y => joined.Sum(other => Math.Abs(other - y)) + CostOfCrossing * Crossings(track, y, columns));
            track.ForEach(stop => stop.Y = best);
        }
    }

    // Once the boxes are placed, short arrows go first, so that long ones pass outside them.
    private static List<Stop> NextTrack(List<Stop> stops)
    {
        var heaviest = HeaviestPath(stops);
        var firsts = stops.Where(stop => !stop.IsPlaced && stop.Left.TrueForAll(other => other.IsPlaced));
        return heaviest.Sum(stop => stop.Weight) >= Stop.BoxWeight
            ? heaviest
            : firsts.Select(Onward).MinBy(route => route.Count) ?? [];

        static List<Stop> Onward(Stop stop) => stop.IsPlaced ? [] : [stop, .. stop.Right.Take(1).SelectMany(Onward)];
    }

    private static List<Stop> HeaviestPath(List<Stop> stops)
    {
        var (weights, before) = (new Dictionary<Stop, double>(), new Dictionary<Stop, Stop?>());
        foreach (var stop in stops.Where(stop => !stop.IsPlaced).OrderBy(stop => stop.Column))
        {
            before[stop] = stop.Left.Where(weights.ContainsKey).MaxBy(other => weights[other]);
            weights[stop] = stop.Weight + (before[stop] is { } previous ? weights[previous] : 0);
        }

        var path = new List<Stop>();
        for (var stop = weights.Keys.MaxBy(each => weights[each]); stop is not null; stop = before[stop])
        {
            path.Add(stop);
        }

        return path;
    }

    private static int Crossings(List<Stop> track, double y, ILookup<int, Stop> columns)
    {
        double Height(Stop stop) => track.Contains(stop) ? y : stop.Y;

        var own = track.SelectMany(stop =>
            stop.Right.Select(next => (From: stop, To: next)).Concat(stop.Left.Select(last => (From: last, To: stop)))
        );
        return own.Distinct()
            .Sum(link =>
                columns[link.From.Column]
                    .Sum(from => from.Right.Count(to => (Height(link.From) - from.Y) * (Height(link.To) - to.Y) < 0))
            );
    }
}
