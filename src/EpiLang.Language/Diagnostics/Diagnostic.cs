namespace EpiLang.Language;

/// <summary>How much a diagnostic matters.</summary>
public enum Severity
{
    /// <summary>Probably a mistake, but the work goes on.</summary>
    Warning,

    /// <summary>The work cannot go on.</summary>
    Error,

    /// <summary>No mistake, but a reader of the result should know it.</summary>
    Note,
}

/// <summary>Something wrong with a model, and what to do about it.</summary>
/// <param name="Severity">Whether it stops the work.</param>
/// <param name="Code">A stable code such as <c>EPI201</c>.</param>
/// <param name="Span">Where it is, or null if it concerns no one place.</param>
/// <param name="Message">What is wrong.</param>
/// <param name="Fix">How to mend it.</param>
public sealed record Diagnostic(Severity Severity, string Code, TextSpan? Span, string Message, string Fix)
{
    /// <summary>The edit that <see cref="Fix"/> proposes, where it is one that an editor can make.</summary>
    internal Remedy? Remedy { get; init; }

    /// <summary>The declaration that is missing, as a line to add.</summary>
    internal string? MissingLine { get; init; }

    /// <summary>The message with its source line and marked span, as the command line shows it.</summary>
    public override string ToString() => DiagnosticPrinter.Print(this, colour: false);

    internal static Diagnostic Error(int code, TextSpan? span, string message, string fix) =>
        new(Severity.Error, $"EPI{code}", span, message, fix);

    internal static Diagnostic Warning(int code, TextSpan? span, string message, string fix) =>
        new(Severity.Warning, $"EPI{code}", span, message, fix);

    internal Diagnostic Proposing(string? replacement) =>
        replacement is null ? this : this with { Remedy = new Remedy(Span!, replacement) };
}

/// <summary>A text to put in the place of another.</summary>
internal sealed record Remedy(TextSpan Span, string Text);
