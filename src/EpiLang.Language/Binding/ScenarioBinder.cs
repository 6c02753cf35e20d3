using System.Globalization;

namespace EpiLang.Language;

/// <summary>Binds scenarios and expectations.</summary>
internal sealed class ScenarioBinder(DeclarationBinder declarations, List<Diagnostic> diagnostics)
{
    private readonly Dictionary<string, TextSpan> scenarioNames = [];

    private readonly ConstantBinder claims = new(
        new ExpressionBinder(new NameResolver(declarations.Names.Scope, diagnostics), diagnostics)
        {
            SpecialName = name => name == Expectation.R0.Name ? Expectation.R0 : null,
        },
        declarations.ExpandedLets,
        diagnostics);

    public Scenario Bind(ScenarioSyntax syntax)
    {
        var name = syntax.Name;
        if (!scenarioNames.TryAdd(name.Text, name.Span))
        {
            diagnostics.Add(BindingErrors.Duplicate(name.Span, $"the scenario `{name.Text}`", scenarioNames[name.Text]));
        }

        var settings = BindSettings(
            syntax.Entries.OfType<AssignmentSyntax>(),
            declarations.Names.ResolveSettable,
            value => declarations.Constants.Bind(value, "a scenario"));
        return new Scenario(name.Text, syntax.Description, settings, BindExpectations(syntax.Entries), name.Span);
    }

    /// <summary>Binds assignments, of which no two may have the same target.</summary>
    public ImmutableArray<Setting> BindSettings(
        IEnumerable<AssignmentSyntax> assignments, Func<NameSyntax, Symbol?> resolve, Func<ExpressionSyntax, Expr?> bindValue)
    {
        var settings = new List<Setting>();
        foreach (var assignment in assignments)
        {
            var (target, value) = (resolve(assignment.Name), bindValue(assignment.Value));
            if (settings.Find(setting => setting.Target == target) is { Span: { } first })
            {
                diagnostics.Add(BindingErrors.Duplicate(assignment.Name.Span, $"the value of `{target}`", first));
            }
            else if (target is not null && value is not null)
            {
                settings.Add(new Setting(target, value, assignment.Span));
            }
        }

        return [.. settings];
    }

    public ImmutableArray<Expectation> BindExpectations(IEnumerable<StatementSyntax> statements) =>
        [.. statements.OfType<ExpectationSyntax>().Select(Bind).OfType<Expectation>()];

    private Expectation? Bind(ExpectationSyntax syntax)
    {
        var subject = BindSubject(syntax);
        var claim = claims.Bind(syntax.Claim, "an expectation");
        var tolerance = syntax.Tolerance is null ? null : claims.Bind(syntax.Tolerance, "a tolerance");
        return subject is null || claim is null
            ? null
            : new Expectation(syntax.Quantity, subject, claim, tolerance, LastPlace(syntax.Claim), syntax.Span);
    }

    private Symbol? BindSubject(ExpectationSyntax syntax)
    {
        if (syntax.Quantity != Quantity.R0)
        {
            var names = declarations.Names;
            return syntax.Quantity == Quantity.Sensitivity ? names.ResolveParameter(syntax.Subject) : names.ResolveCompartment(syntax.Subject);
        }

        if (Spelling.Fold(syntax.Subject.Text) is "R0" or "R_0")
        {
            return Expectation.R0;
        }

        diagnostics.Add(BindingErrors.UnknownExpectation(syntax.Subject.Span));
        return null;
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
        var exponent = parts.Length == 1 ? 0 : int.Parse(string.Concat(parts[1].Where(char.IsAsciiDigit)), CultureInfo.InvariantCulture);
        var isNegative = parts.Length > 1 && parts[1][0] != '+' && !char.IsAsciiDigit(parts[1][0]);
        return ((Rational)10).Pow((isNegative ? -exponent : exponent) - decimals);
    }
}
