namespace EpiLang.Tests.Authoring;

public sealed class FormatterTests : IDisposable
{
    private const string Untidy = """


          # A comment   
        index age=0-4,5 to 9 ,75+
        compartment   S[ age ]=[ 1,2 , 3 ] “people”
        compartment 𝛽I =1 "ill"   # first
        param β=−0.5×-2 in 0 .. 1e1,in=2
        let f( x,y )=x ** 2+y²-( -x )   # second



        for a in age{

        infection[a] : S[a]→𝛽I@β*f( S[a],in )
        + S[a]*S[0-4] per  capita # third
        # between
        𝛽I->S[a]@if not( t≥2 )then 𝛽I else 0
        𝛽I , S[a] -> 0 @ max(
        1, # one

        2
        ) per capita

        }
        at 3 ,4{β=β/2}
        when (t>1)and -t<0
        {
        in=1
        }
        """;

    private const string Tidy = """
        # A comment
        index age = 0-4, 5 to 9, 75+
        compartment S[age] = [1, 2, 3]  "people"
        compartment 𝛽I = 1              "ill"  # first
        param β = -0.5*-2 in 0..1e1, in = 2
        let f(x, y) = x^2 + y² - (-x)          # second

        for a in age {
          infection[a]: S[a] -> 𝛽I  @ β*f(S[a], in)
              + S[a]*S[0-4] per capita  # third
          # between
          𝛽I -> S[a]     @ if not (t >= 2) then 𝛽I else 0
          𝛽I, S[a] -> 0  @ max(
              1,  # one

              2
          ) per capita
        }
        at 3, 4 { β = β/2 }
        when (t > 1) and -t < 0
        {
          in = 1
        }

        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void There_is_one_layout()
    {
        Assert.Equal(Tidy, Run.On(Untidy, "fmt").Succeeded().Output);
        Assert.Equal(Tidy, Format(Tidy));
        Assert.Equal(Tidy.Replace("\n", "\r\n"), Format(Untidy.Replace("\n", "\r\n")));
        Assert.Equal(Model.Parse(Untidy).Derivatives.ToList(), Model.Parse(Tidy).Derivatives.ToList());
    }

    [Fact]
    public void Our_models_are_in_it_and_return_to_it_from_any_spacing()
    {
        var random = new Random(1);
        foreach (var text in Repository.ModelNames.Select(name => File.ReadAllText(Repository.PathOf(name))))
        {
            var tokens = Token.AllIn(new SourceText(text), keepsComments: true);
            var scattered = string.Concat(tokens.Select(token => new string(' ', random.Next(1, 4)) + token.Text));

            Assert.Equal(text, Format(text));
            Assert.Equal(text, Format(scattered));
        }
    }

    [Fact]
    public void Only_a_sound_file_is_changed_and_check_changes_none()
    {
        var (good, bad) = (scratch.Write("good.epi", Untidy), scratch.Write("bad.epi", Untidy + "\nlet  x = nothing"));

        Assert.Equal(new Run(1, $"{good}: not formatted\n", ""), Run.Epic("fmt", good, "--check"));
        Assert.Equal(Untidy, File.ReadAllText(good));
        Assert.Equal(1, Run.Epic("fmt", bad, good).ExitCode);
        Assert.Equal((Tidy, Untidy + "\nlet  x = nothing"), (File.ReadAllText(good), File.ReadAllText(bad)));
        Assert.Equal(new Run(0, "", ""), Run.Epic("fmt", good, "--check"));
    }

    [Fact]
    public void A_file_keeps_its_encoding_even_if_that_is_not_one_we_know()
    {
        byte[] russian = [0xE2, 0xEE, 0xF1, 0x81, 0x98];
        File.WriteAllBytes(scratch["a.epi"], [.. "compartment  X #"u8, .. russian]);

        Run.Epic("fmt", scratch["a.epi"]).Succeeded();

        Assert.Equal([.. "compartment X  #"u8, .. russian, .. "\n"u8], File.ReadAllBytes(scratch["a.epi"]));
    }

    private static string Format(string text) => Formatter.Format(new SourceText(text));
}
