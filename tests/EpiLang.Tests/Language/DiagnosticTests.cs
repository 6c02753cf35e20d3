namespace EpiLang.Tests.Language;

public class DiagnosticTests
{
    private const string Good =
        "compartment S = 9, E, I = 1\nparam β = 0.5, gamma = 0.1\nS -> E @ β*S*I\nE, I -> 0 @ gamma per capita\n";

    /// <summary>Each line has one mistake, with the span that should be marked between ⟦ and ⟧.</summary>
    public static TheoryData<string, string, string> Mistakes =>
        new()
        {
            { "S -> I @ ⟦βSI⟧", "EPI202", "`β*S*I`" },
            { "S -> I @ ⟦β S⟧", "EPI103", "`β*S`" },
            { "S -> I @ ⟦2S⟧", "EPI103", "`2*S`" },
            { "S -> I @ ⟦β⟧(S + I)", "EPI202", "`β*(…)`" },
            { "S -> I @ β*⟦S⟧(t)", "EPI202", "without `(t)`" },
            { "S -> I @ ⟦gama⟧*S + gama*S*E", "EPI201", "`gamma`" },
            { "S -> I @ ⟦i⟧*S", "EPI201", "`I`" },
            { "S -> ⟦R⟧ @ β*S", "EPI201", "`compartment R`" },
            { "S -> I @ S*⟦e⟧^2", "EPI201", "`exp(x)`" },
            { "S -> I @ S/⟦2I⟧", "EPI103", "`(2*I)`" },
            { "S -> I @ S/⟦βI⟧", "EPI202", "`(β*I)`" },
            { "S -> I @ S/⟦2I⟧^2", "EPI103", "brackets" },
            { "S -> I @ S/⟦50%⟧", "EPI112", "`(50/100)`" },
            { "S ⟦<->⟧ I @ S", "EPI102", "two flows" },
            { "S -> I @ S ⟦//⟧ 5 days", "EPI102", "`#`" },
            { "S -> I @ S*⟦1x10^-2⟧", "EPI112", "`1e-2`" },
            { "at ⟦7,14⟧ { β = 1 }", "EPI104", "`7, 14`" },
            { "compartment X = 1, Y\n⟦X' = X*Z⟧\nY' = X*Z - Y\ncompartment Z\nZ' = Y - Z", "EPI311", "minus" },
            { "S -> I @ ⟦ln⟧(2)*S", "EPI208", "`log(x)`" },
            { "S -> I @ ⟦exp(1, 2)⟧*S", "EPI209", "one argument" },
            { "S -> I @ ⟦0,5⟧*S", "EPI104", "`0.5`" },
            { "S -> I @ exp(-⟦0,5⟧*t)*S", "EPI104", "`0.5`" },
            { "S -> I @ ⟦1,000,000⟧*S", "EPI104", "`1000000`" },
            { "S -> I @ ⟦1.000,5⟧*S", "EPI104", "`1000.5`" },
            { "S -> I @ ⟦1,500⟧*S", "EPI104", "`1500`" },
            { "S -> I @ max(⟦0,5⟧*S, S*I)", "EPI305", "`0.5`" },
            { "E -> I @ ⟦gamma⟧", "EPI301", "`gamma*E`" },
            { "E -> I @ ⟦gamma*E per capita⟧", "EPI307", "delete `per capita`" },
            { "param ⟦κ⟧ = 1", "EPI302", "delete it" },
            { "compartment ⟦R⟧", "EPI302", "give it a flow" },
            { "param ⟦β⟧ = 1", "EPI204", "rename" },
            { "let ⟦a⟧ = b\nlet b = a + S\nS -> I @ a*S", "EPI205", "does not use the others" },
            { "param ⟦a⟧ = b, b = 2*a\nS -> I @ a*S", "EPI205", "does not use the others" },
            { "param a = ⟦S⟧/2\nS -> I @ a*S", "EPI206", "`let`" },
            { "param ⟦a⟧ = 1/(β - 0.5)\nS -> I @ a*S", "EPI212", "division by zero" },
            { "param a = 1 in ⟦2..0⟧\nS -> I @ a*S", "EPI213", "smaller end first" },
            { "param ⟦a⟧ = 3 in 0..1\nS -> I @ a*S", "EPI303", "widen" },
            { "S ⟦=>⟧ I @ β*S", "EPI102", "`->`" },
            { "S -> I ⟦β⟧*S", "EPI101", "`S -> I @" },
            { "S -> E ⟦->⟧ I @ β*S", "EPI101", "one flow for each" },
            { "S -> I @ β*⟦(⟧S + S*I\nI -> E @ I", "EPI105", "`)`" },
            { "S -> I @ β*S⟦)⟧", "EPI105", "`(`" },
            { "S -> I @ β*S*⟦⟧\nI -> E @ I", "EPI101", "`S -> I @" },
            { "⟦κ⟧ = 0.4\nS -> I @ κ*S", "EPI106", "`param κ = 0.4`" },
            { "⟦parameter⟧ κ = 0.4\nS -> I @ κ*S", "EPI107", "`param`" },
            { "param κ ⟦<-⟧ 0.4\nS -> I @ κ*S", "EPI102", "`=`" },
            { "S -> I @ S⟦;⟧ I -> E @ I", "EPI102", "line of its own" },
            { "param κ = 1 ⟦λ⟧ = 2\nS -> I @ κ*λ*S", "EPI101", "comma" },
            { "param κ = 1 ⟦\"⟧rate\nS -> I @ κ*S", "EPI105", "`\"`" },
            { "param ⟦if⟧ = 1", "EPI108", "`if_`" },
            { "⟦//⟧ a comment", "EPI102", "`#`" },
            { "S -> I @ if t ⟦=⟧ 1 then S else 0", "EPI101", "`==`" },
            { "S -> I @ if t > 1 then S⟦⟧", "EPI101", "else" },
            { "S -> ⟦β⟧ @ S", "EPI207", "compartment" },
            { "⟦S⟧ -> S @ S", "EPI210", "target" },
            { "⟦1⟧ -> S @ β", "EPI210", "`0`" },
            { "0 -> S @ β ⟦per capita⟧", "EPI210", "whole rate" },
            { "compartment X\n⟦X⟧ -> S @ X\nX' = -X", "EPI211", "equation" },
            { "compartment X\n⟦dX/dx⟧ = -X", "EPI111", "`dX/dt" },
            { "compartment X\n⟦X' = -β⟧", "EPI301", "multiply it by `X`" },
            { "⟦time 0:100⟧", "EPI112", "`time 0..100`" },
            { "scenario a ⟦{⟧\n  β = 1\nS -> I @ S", "EPI105", "`}`" },
            { "scenario a { ⟦bta⟧ = 1 }", "EPI201", "`β`" },
            { "expect ⟦Rt⟧ = 1", "EPI219", "`expect R0" },
            { "S -> I @ ⟦1e999⟧*S", "EPI109", "1e300" },
        };

    [Theory]
    [MemberData(nameof(Mistakes))]
    public void One_mistake_gives_one_message_at_its_place(string line, string code, string fix)
    {
        var marked = Good + line;
        var diagnostic = Assert.Single(ModelReader.Read(new SourceText(marked.Replace("⟦", "").Replace("⟧", ""))).Diagnostics);
        Assert.Equal(
            (code, marked.IndexOf('⟦'), marked.IndexOf('⟧') - 1),
            (diagnostic.Code, diagnostic.Span.Start, diagnostic.Span.End)
        );
        Assert.Contains(fix, diagnostic.Fix);
    }

    [Fact]
    public Task Every_error_is_reported_in_one_run() =>
        VerifyXunit.Verifier.Verify(
            Run.On(
                """
                compartment S = 990, E, I = 10
                param 𝛽 = 0,3, gamma = 0.1, σ = 0.2, unused = 1
                param gamma = 0.2
                let a = b, b = a
                S -> E @ 𝛽SI
                E -> I @ σ
                I => S @ gamma*I
                I -> 0 @ gama*I
                """,
                "check"
            ).Error
        );

    [Fact]
    public void Absurd_nesting_is_refused_without_overflowing_the_stack()
    {
        var text = $"{Good}S -> I @ {new string('(', 50_000)}S{new string(')', 50_000)}";
        Assert.Equal("EPI110", Assert.Single(ModelReader.Read(new SourceText(text)).Diagnostics).Code);
    }

    [Fact]
    public void An_empty_file_is_told_what_to_write() =>
        Assert.Equal("EPI214", Assert.Single(ModelReader.Read(new SourceText("# nothing yet")).Diagnostics).Code);
}
