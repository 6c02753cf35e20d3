using System.Text.RegularExpressions;

namespace EpiLang.Tests.Interchange;

/// <summary>Small SBML files, whose MathML is written here as <c>[times k S]</c>.</summary>
public class ImportTests
{
    private const string Cell = """<listOfCompartments><compartment id="cell" size="1"/></listOfCompartments>""";
    private const string X =
        """<listOfParameters><parameter id="x" value="1"/><parameter id="y" value="2"/></listOfParameters>""";

    [Fact]
    public void A_catalysed_reaction_is_one_flow()
    {
        var text = Import(
            Species("S=99", "I=1")
                + Reactions(
                    Reaction("infection", "S I", "I I", "[times cell 0.004 S I]"),
                    Reaction("I_to_outside", "I", "", "[times 0.1 I]")
                )
        );

        var model = Model.Parse(text);
        Assert.Equal(["S -> I @ 0.004*S*I", "I -> 0 @ 0.1*I"], model.Flows.Select(flow => $"{flow}"));
        Assert.Equal(["infection", null], model.Flows.Select(flow => flow.Label));
        Close.To(4, NextGeneration.Analyze(model).R0.Value);
        Assert.Empty(ModelReader.Read(new SourceText(text)).Diagnostics);
    }

    [Fact]
    public void A_reversible_reaction_is_a_flow_each_way() =>
        Assert.Equal(
            ["A -> B @ 2*A", "B -> A @ 3*B"],
            Model
                .Parse(Import(Species("A=1", "B=0") + Reactions(Reaction("r", "A", "B", "[minus [times 2 A] [times 3 B]]"))))
                .Flows.Select(flow => $"{flow}")
        );

    [Fact]
    public void A_counter_and_a_constant_species_leave_R0_alone()
    {
        var text = Import(
            Species("cases=500", "S=990", "I=10", "N=1000")
                + Reactions(Reaction("a", "S", "cases I", "[divide [times 0.5 S I] N]"), Reaction("b", "I", "", "[times 0.25 I]"))
        );

        var analysis = NextGeneration.Analyze(Model.Parse(text));
        Close.To(2, analysis.R0.Value);
        Assert.Equal("I", Assert.Single(analysis.Infected).Name);
        Assert.Contains("param N = 1000", text);
    }

    [Theory]
    [InlineData("C' = σ*E", "C = 300, S = 980, E = 10, I = 10, D")]
    [InlineData("C' = β*S*I/1000", "C = 300, S = 980, E = 10, I = 10, D")]
    [InlineData("C' = σ*E", "S = 980, E = 10, I = 10, C = 300, D")]
    public void A_counter_among_equations_is_not_counted_as_people(string counter, string compartments)
    {
        var model = Model.Parse(
            $"""
            compartment {compartments}
            param β = 0.5, σ = 0.2, γ = 0.25
            {counter}
            S' = -β*S*I/1000
            E' = β*S*I/1000 - σ*E
            I' = σ*E - γ*I
            D' = γ*I/100
            """
        );

        Close.To(2, NextGeneration.Analyze(model).R0.Value);
    }

    [Fact]
    public void People_are_counted_back_across_volumes()
    {
        const string Two = """
            <listOfCompartments><compartment id="town" size="10"/><compartment id="ward" size="1"/></listOfCompartments>
            <listOfSpecies>
              <species id="S" compartment="town" initialAmount="990"/><species id="I" compartment="ward" initialAmount="10"/>
            </listOfSpecies>
            """;
        var text = Import(
            Two + Reactions(Reaction("a", "S", "I", "[times 0.0019 S I]"), Reaction("b", "I", "", "[times 0.2 I]"))
        );

        Close.To(0.0019 * 100 / 0.2, NextGeneration.Analyze(Model.Parse(text)).R0.Value);
    }

    [Fact]
    public void A_burst_of_virus_is_shedding()
    {
        var text = Import(
            Species("V=1", "T=100", "I=0")
                + Reactions(
                    Reaction("entry", "V T", "I", "[times 0.01 V T]"),
                    Reaction("burst", "I", "V V V V V", "[times 0.5 I]"),
                    Reaction("clearance", "V", "", "[times 2 V]")
                )
        );

        // Of five virions, each enters a cell before it is cleared with chance 1/(1 + 2).
        Close.To(5.0 / 3, NextGeneration.Analyze(Model.Parse(text)).R0.Value);
        Assert.Contains("EPI522", Run.On(text, "simulate", "--stochastic").Error);
    }

    [Fact]
    public void A_parameter_that_decays_is_taken_as_it_starts()
    {
        var text = Import(
            Species("S=0.9", "I=0.1")
                + X
                + Rules(Rule("rateRule", "x", "[minus 0.1 x]"))
                + Reactions(Reaction("a", "S", "I", "[times x S I]"), Reaction("b", "I", "", "[times 0.2 I]"))
        );

        Close.To(5, NextGeneration.Analyze(Model.Parse(text)).R0.Value);
        var settled = NextGeneration.Analyze(Model.Parse(text.Replace("dfe x = x", "")));
        Close.To(0.5, settled.R0.Value);
        Assert.Contains(settled.Notes, note => note.Contains("`dfe x = x`"));
    }

    [Fact]
    public void A_tally_of_deaths_need_not_settle()
    {
        var model = Model.Parse(
            """
            compartment S = 990, I = 10, dead, born
            param b = 0.01, d = 0.01, β = 0.00051, γ = 0.16
            0 -> S @ b*(S + I)
            0 -> born @ b*(S + I)
            S -> I @ β*S*I
            I -> S @ γ per capita
            S, I -> dead @ d per capita
            """
        );

        Close.To(3, NextGeneration.Analyze(model).R0.Value);
    }

    [Fact]
    public void A_timetable_stays_out_of_the_formula_and_still_counts_in_a_sweep()
    {
        const string Text = """
            compartment S = 0.9, I = 0.1
            param β = 0.6, γ = 0.2, T = 10, length = 7, pause = 3
            S -> I @ (if t > T and t < T + length or t > T + length + pause and t < T + 2*length + pause then β/2 else β)*S*I
            I -> 0 @ γ per capita
            """;

        Assert.Equal("β/γ", $"{NextGeneration.Analyze(Model.Parse(Text)).R0.Formula}");
        Close.To([3, 1.5, 3], Run.On(Text, "sweep", "--vary", "T=10,-1,-8", "--output", "R0").Rows.Select(row => row[1]));
    }

    [Fact]
    public void A_function_that_is_used_again_stays_a_function()
    {
        var hill = Math("<lambda><bvar><ci>t</ci></bvar>" + MathMl("[divide [power t 4] [plus 16 [power t 4]]]") + "</lambda>");
        var text = Import(
            $"""<listOfFunctionDefinitions><functionDefinition id="hill">{hill}</functionDefinition></listOfFunctionDefinitions>{X}"""
                + Rules(Rule("rateRule", "x", "[plus [@hill y] [@hill [times 2 y]]]"))
        );

        Assert.Contains("let hill(t_) = ", text);
        Close.To(1 + 0.5 + 16.0 / 17, Run.On(text, "simulate", "--until", "1").Rows[^1][1]);
    }

    [Fact]
    public void Keywords_are_names_and_a_variable_may_go_negative()
    {
        string[] ids =
        [
            "time",
            "at",
            "when",
            "model",
            "param",
            "let",
            "in",
            "per",
            "as",
            "signed",
            "dfe",
            "for",
            "index",
            "if",
            "t",
            "sum",
        ];
        var reactions = ids.Select((id, i) => Reaction("r" + i, id, ids[(i + 1) % ids.Length], $"[times {id} per as]"));
        var text = Import(
            Species([.. ids.Select(id => id + "=1")]) + X + Rules(Rule("rateRule", "x", "-1")) + Reactions([.. reactions])
        );

        Close.To([3.0, .. ids.Select(_ => 1.0), -2], Run.On(text, "simulate", "--until", "3").Rows[^1]);
    }

    [Theory]
    [InlineData("[divide 1 0]", double.PositiveInfinity)]
    [InlineData("[ln 0]", double.NegativeInfinity)]
    [InlineData("[divide 0 0]", double.NaN)]
    [InlineData("[rem -7 y]", -1)]
    [InlineData("[quotient -7 y]", -3)]
    [InlineData("[arcsinh -1e8]", -19.11382792451231)]
    [InlineData("[gt <notanumber/> x]", 0)]
    [InlineData("[xor x y y]", 1)]
    [InlineData("[lt 0 x y 2]", 0)]
    public void MathML_has_its_own_meaning(string formula, double expected)
    {
        var parameters = X.Replace("</listOf", """<parameter id="z"/></listOf""");
        var text = Import(parameters + Rules(Rule("assignmentRule", "z", formula)));

        Assert.Equal(expected, Run.On(text, "simulate", "--output", "z").Rows[0][1], 12);
    }

    [Fact]
    public void Events_with_one_trigger_take_their_values_first()
    {
        var text = Import(X + Events(Event("[geq $time 1]", "x", "y", Part("delay", "0")), Event("[geq $time 1]", "y", "x")));

        Assert.Equal([2, 2, 1], Run.On(text, "simulate", "--until", "2", "--output", "x, y").Rows[^1]);
    }

    public static TheoryData<string, string> Refusals =>
        new()
        {
            {
                Events(Event("[geq $time 2]", "x", "5"), Event("[and [geq $time 2] y]", "x", "1"), Event("[gt x 3]", "y", "7")),
                "EPI702: an event that can fire together"
            },
            { Rules("<algebraicRule>" + Math(MathMl("[minus x y]")) + "</algebraicRule>"), "EPI702: an algebraic rule" },
            { Rules(Rule("rateRule", "x", "[$delay x 1]")), "EPI702: a delay" },
            { Events(Event("[gt $time 1]", "x", "0", Part("delay", "y"))), "EPI702: an event with a delay" },
            { Events(Event("[gt $time 1]", "x", "0", Part("priority", "1"))), "EPI702: an event's priority" },
            { Events(Event("[eq [times $time $time] 2]", "x", "0")), "EPI702: a trigger that holds only for an instant" },
            {
                Events(Event("[geq $time 2]", "x", "5"), Event("[and [geq $time 2] y]", "y", "x")),
                "EPI702: an event that can fire together"
            },
            { """<listOfReactions><reaction id="r" fast="true"/></listOfReactions>""", "EPI702: a fast reaction" },
            {
                """<listOfSubmodels xmlns="http://www.sbml.org/sbml/level3/version1/comp/version1"/>""",
                "EPI702: the package `comp`"
            },
            { Rules(Rule("rateRule", "x", "k")), "EPI703: the SBML is not valid: `k` is not defined" },
            { Rules(Rule("rateRule", "x", "[divide 1]")), "there is no `<divide>` of 1 operand" },
            {
                Rules(Rule("rateRule", "x", string.Concat(Enumerable.Repeat("[sin ", 5000)) + "x" + new string(']', 5000))),
                "deeply nested"
            },
        };

    [Theory]
    [MemberData(nameof(Refusals))]
    public void What_cannot_be_imported_is_named_with_its_line(string part, string message)
    {
        var run = Run.On(Document(X + "\n" + part), "import");

        Assert.Equal((1, ""), (run.ExitCode, run.Output));
        Assert.StartsWith("stdin:3:", run.Error);
        Assert.Contains(message, run.Error);
    }

    [Theory]
    [InlineData("")]
    [InlineData("compartment S")]
    [InlineData("<html/>")]
    [InlineData("<sbml level='1'><model/></sbml>")]
    [InlineData("<sbml level='3'><model>")]
    [InlineData("<!DOCTYPE sbml [<!ENTITY secret SYSTEM 'secret.txt'>]><sbml level='3'><model name='&secret;'/></sbml>")]
    public void What_is_not_SBML_is_refused(string text) => Assert.Contains("error EPI701", Run.On(text, "import").Error);

    [Fact]
    public void Rules_in_a_cycle_are_refused() =>
        Assert.Contains(
            "`x` is defined in terms of itself",
            Run.On(Document(X + Rules(Rule("assignmentRule", "x", "y"), Rule("assignmentRule", "y", "x"))), "import").Error
        );

    [Fact]
    public void Text_from_the_file_stays_text()
    {
        var species = Species("S=1").Replace("id=\"S\"", "id=\"S\" name=\"a&quot;&#10;param evil = 1 “\"");
        var model = Model.Parse(
            Import($"<notes><p>one\nparam evil = 1</p></notes>{species}{Reactions(Reaction("r", "S", "", "S"))}")
        );

        Assert.Empty(model.Parameters);
        Assert.Equal("a' param evil = 1 '", model.Compartments[0].Description);
    }

    private static string Import(string parts) => Run.On(Document(parts), "import").Succeeded().Output;

    private static string Document(string parts) =>
        $"""<sbml xmlns="{SbmlNames.Level3}" level="3" version="2">{"\n"}<model>{parts}</model></sbml>""";

    private static string Species(params string[] all) =>
        Cell
        + List(
            "Species",
            all.Select(each => each.Split('='))
                .Select(parts => $"""<species id="{parts[0]}" compartment="cell" initialAmount="{parts[1]}"/>""")
        );

    private static string List(string kind, IEnumerable<string> items) => $"<listOf{kind}>{string.Concat(items)}</listOf{kind}>";

    private static string Reactions(params string[] all) => List("Reactions", all);

    private static string Rules(params string[] all) => List("Rules", all);

    private static string Events(params string[] all) => List("Events", all);

    private static string Reaction(string id, string reactants, string products, string law)
    {
        static IEnumerable<string> References(string species) =>
            species.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(each => $"""<speciesReference species="{each}"/>""");

        return $"""<reaction id="{id}">{List("Reactants", References(reactants))}{List("Products", References(products))}{Part("kineticLaw", law)}</reaction>""";
    }

    private static string Rule(string kind, string variable, string formula) =>
        $"""<{kind} variable="{variable}">{Math(MathMl(formula))}</{kind}>""";

    private static string Event(string trigger, string variable, string value, string more = "") =>
        $"<event>{Part("trigger", trigger)}{more}{List("EventAssignments", [Rule("eventAssignment", variable, value)])}</event>";

    private static string Part(string name, string formula) => $"<{name}>{Math(MathMl(formula))}</{name}>";

    private static string Math(string content) => $"""<math xmlns="{SbmlNames.MathMl}">{content}</math>""";

    // `@f` is one of the file's functions, and `$time` one of SBML's symbols.
    private static string MathMl(string formula) => Regex.Replace(formula, @"\[?[^\[\] ]+|\]", word => word.Value switch
            {
                "]" => "</apply>",
                ['[', '@', .. var name] => $"<apply><ci>{name}</ci>",
                ['[', '$', .. var name] => $"""<apply><csymbol definitionURL="{SbmlNames.Symbols}{name}"/>""",
                ['[', .. var name] => $"<apply><{name}/>",
                ['$', .. var name] => $"""<csymbol definitionURL="{SbmlNames.Symbols}{name}"/>""",
                ['<', ..] => word.Value,
                [>= 'A', ..] => $"<ci>{word}</ci>",
                _ => $"<cn>{word}</cn>",
            });
}
