namespace EpiLang.Interchange;

/// <summary>
/// Turns an event back into the <c>every</c> that its annotation names, unless the file has since been made to say otherwise.
/// </summary>
internal sealed class RepeatReader(SbmlDocument document, VariableReader variables, List<Variable> found, Expr start)
{
    public SbmlEvent Restore(SbmlEvent each)
    {
        if (each.Origin.Own("every").FirstOrDefault() is not { } note || Read(note) is not { } repeats)
        {
            return each;
        }

        var (times, increase) = (repeats.Times, new Change(repeats.Count, repeats.Count + 1));
        var isIntact =
            each.CanFireAtStart
            && each.Trigger == repeats.Condition(start)
            && each.Assignments.Contains(increase)
            && !IsUsedElsewhere(note.Text("count")!, each)
            && found.Exists(variable => variable.Symbol == repeats.Count && IsFirst(variable.Start, times));
        return isIntact
            ? each with
            {
                Trigger = Expr.Apply(Function.GreaterOrEqual, Model.Time, times.Origin + times.First * times.Period),
                Assignments = each.Assignments.Remove(increase),
                Repeats = repeats,
            }
            : each;
    }

    private bool IsFirst(Expr? count, Repetition times) => count == times.FirstFrom(start) || count == (Expr)times.First;

    private RepeatCount? Read(XElement note)
    {
        Expr? Part(string name) => note.Element(SbmlNames.Own + name).Formula() is { } formula ? variables.Read(formula) : null;

        var count = variables.SymbolOf(variables.Find(note, "count", "parameter"));
        return (Part("period"), Part("origin")) is ({ } period, { } origin)
            ? new RepeatCount(new Repetition(period, origin, note.Text("first") == "1" ? 1 : 0, Part("to")), count)
            : null;
    }

    // The event reads its count once to raise it, and otherwise only in its trigger.
    private bool IsUsedElsewhere(string id, SbmlEvent each)
    {
        bool IsMention(XElement node) => node.Text("variable") == id || (node.Name.LocalName == "ci" && node.Value.Trim() == id);

        return document.Model.Descendants().Count(IsMention) > each.Origin.Child("trigger")!.Descendants().Count(IsMention) + 2;
    }
}
