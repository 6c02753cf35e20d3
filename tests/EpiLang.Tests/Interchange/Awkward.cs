namespace EpiLang.Tests.Interchange;

/// <summary>Models with what is hard to carry into another language.</summary>
internal static class Awkward
{
    public const string Names = """
        compartment in = 990, end = 10 "it's \ 100% {", function, y = 1, F = 2, φ = 1, ϕ = 2
        param lambda = 0.4, gamma = 1/D, D = 7, β = 0.1, beta = 0.2, repeat = 2, _x = 1, p = 0.01, time = 3, pi = 2, TRUE = 1
        let exp = lambda*end/1000
        let np = exp*TRUE
        in -> end @ np per capita
        end -> function @ gamma per capita
        y -> F @ β*beta*repeat*_x*p*time/pi per capita
        φ -> ϕ @ p per capita
        time 0..20
        """;

    public const string Functions = """
        compartment x = 0.3 signed, z = 1
        param a = 0.5
        let hill(u, n) = u^n/(a^n + u^n)
        x' = asin(a*sin(t)) - acos(a)*atan(x) + sinh(a)/cosh(x) - tanh(x) + log10(2 + z) - log(1 + z) - sqrt(z) + tan(a)*cos(pi*t)
        z' = hill(abs(x), 2) - min(z, a, 2) + max(x, -a)^2 + mod(t, 3)/factorial(ceil(1 + t/4)) + (t > 2) + (t > 3) - 2^-z
          + (if not (t < 4 or t > 6) and a then 0.5 else 0) - floor(t/5)/10
        time 1..9
        """;

    public const string Events = """
        compartment S = 990, I = 10, R
        param β = 0.6, γ = 0.2, count = 0, doses = 100
        S -> I @ (if t > 10.3 and t < 10.31 then 100*β else β)*I/1000 per capita
        I -> R @ γ*(1 + count/10) per capita
        at 0 { S = S - doses, R = R + doses }
        at 5 { β = γ*2, γ = β/4 }
        at 5 { β = 1.5*β }
        when I > 150 and S > 0 { β = β/4, count = count + 1 }
        when count >= 1 { R = R + 1 }
        when I < 60 { β = 0.9 }
        time 0..40
        """;

    public const string Overrides = """
        compartment S = 90, E, I = 10
        param β = 0.5 in 0.1..0.9, σ = 0.3, γ = 0.2
        S -> E @ β*I/100 per capita
        E -> I @ σ per capita as infection
        I -> 0 @ γ per capita
        infected E, I
        dfe S = S/2
        """;

    public static Dictionary<string, string> All { get; } =
        new()
        {
            ["names"] = Names,
            ["functions"] = Functions,
            ["events"] = Events,
            ["campaigns"] = Running.EventFlowTests.Campaigns,
            ["overrides"] = Overrides,
            ["hostile"] = Hostile.Model,
        };
}
