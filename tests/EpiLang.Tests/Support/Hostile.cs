namespace EpiLang.Tests.Support;

internal static class Hostile
{
    public const string Markup = @"</text></title><script>alert(1)</script> \input{x} $&_^%#~ ]]> [a](b) `c` \N";

    /// <summary>A model with markup in every place that takes free text.</summary>
    public const string Model = $$"""
        model "{{Markup}}" "{{Markup}}"
        index place = "<b>&", "\end{x}$%"
        compartment S[place] = 99, I[place] = 1 "{{Markup}}"
        compartment Ré = 0 "<i>é ą 患</i>"
        param β_a_b = 0.5 in 0.1..1 "<u>\def", γ = 0.2 "{{Markup}}"
        for p in place {
          S[p] -> I[p] @ β_a_b*I[p]/100 per capita
          I[p] -> Ré @ γ per capita
        }
        I["<b>&"] -> S["\end{x}$%"] @ γ*I["<b>&"]/9
        scenario a_scenario_whose_name_is_far_too_long_to_leave_room_for_the_rest "{{Markup}}" {
          β_a_b = 0.3
        }
        """;
}
