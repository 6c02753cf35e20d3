using System.Globalization;

namespace EpiLang.Language;

/// <summary>Binds scenarios and expectations.</summary>
internal sealed class ScenarioBinder(DeclarationBinder declarations, List<Diagnostic> diagnostics)
{
    private readonly Dictionary<string, TextSpan> scenarioNames = [];

    public Scenario Bind(ScenarioSyntax syntax)
    {
        var name = syntax.Name;
        if (!scenarioNames.TryAdd(name.Text, name.Span))
        {
            diagnostics.Add(BindingErrors.Duplicate(name.Span, $"the scenario `{name.Text}`", scenarioNames[name.Text]));
        }

        var settings = declarations.Values.Settings(
            syntax.Entries.OfType<AssignmentSyntax>(),
            declarations.Names.ResolveSettable,
            "a scenario"
        );
        return new Scenario(name.Text, syntax.Description, name.Span)
        {
            Settings = settings,
            Expectations = BindExpectations(syntax.Entries),
        };
    }

    public ImmutableArray<Expectation> BindExpectations(IEnumerable<StatementSyntax> statements)
    {
        declarations.Expressions.SpecialName = name => name == Expectation.R0.Name ? Expectation.R0 : null;
        var expectations = statements.OfType<ExpectationSyntax>().SelectMany(Bind).ToImmutableArray();
        declarations.Expressions.SpecialName = null;
        return expectations;
    }

    // Within a loop, or about all cells of a name, a line is one expectation for each.
    private IEnumerable<Expectation> Bind(ExpectationSyntax syntax)
    {
        var tolerance = syntax.Tolerance is null ? null : declarations.Values.BindConstant(syntax.Tolerance, "a tolerance");
        Expectation Of(Symbol subject, Expr claim) =>
            new(syntax.Quantity, subject, claim, tolerance, LastPlace(syntax.Claim), syntax.Span);

        if (syntax.Quantity != Quantity.R0)
        {
            Func<NameSyntax, Family?> resolve =
                syntax.Quantity == Quantity.Sensitivity
                    ? declarations.Names.ResolveParameter
                    : declarations.Names.ResolveCompartment;
            var claims = declarations.Values.Settings(
                [new AssignmentSyntax(syntax.Subject, syntax.Claim) { Loops = syntax.Loops }],
                resolve,
                "an expectation"
            );
            return claims.Select(claim => Of(claim.Target, claim.Value));
        }

        diagnostics.AddRange(
            Spelling.Fold(syntax.Subject.Span.Text) is "R0" or "R_0"
                ? []
                : [BindingErrors.UnknownExpectation(syntax.Subject.Span)]
        );
        return declarations.Values.BindConstant(syntax.Claim, "an expectation") is { } number ? [Of(Expectation.R0, number)] : [];
    }

    // The place value of the last digit of a plain or signed decimal: 0.01 for -1.25, and 100 for 1.5e3.
    private static Rational? LastPlace(ExpressionSyntax claim)
    {
        if (claim is OperatorSyntax { Operands: [var inner] })
        {
            return LastPlace(inner);
        }

        if (claim is not NumberSyntax { Value: not null })
        {
            return null;
        }

        var parts = claim.Span.Text.Split('e', 'E');
        var decimals = parts[0].Contains('.') ? parts[0].Length - parts[0].IndexOf('.') - 1 : 0;
        var exponent =
            parts.Length == 1 ? 0 : int.Parse(string.Concat(parts[1].Where(char.IsAsciiDigit)), CultureInfo.InvariantCulture);
        var isNegative = parts.Length > 1 && parts[1][0] != '+' && !char.IsAsciiDigit(parts[1][0]);
        return ((Rational)10).Pow((isNegative ? -exponent : exponent) - decimals);
    }
}
