using EpiLang.Reports;

namespace EpiLang.Cli;

/// <summary>The option <c>--lang</c>.</summary>
internal sealed class LanguageFlag(string subject)
{
    public Option<string> Option { get; } =
        new("--lang") { HelpName = "en|id", Description = $"The language of {subject} [default: en]" };

    public Wording Read(ParseResult parsed) =>
        (parsed.GetValue(Option) ?? "en") is var language && Wording.Languages.Contains(language)
            ? Wording.Of(language)
            : throw CliErrors.BadOption(Option.Name, language, $"choose {Prose.List(Wording.Languages, "or")}");
}
