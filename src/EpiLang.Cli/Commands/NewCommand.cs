using System.Text.RegularExpressions;

namespace EpiLang.Cli;

internal sealed partial class NewCommand : Command
{
    private const string Folder = "models/";
    private const string Extension = ".epi";

    private readonly Argument<string?> name = new("NAME")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "The file to make, with or without .epi",
    };

    private readonly Option<string> template = new("--from")
    {
        HelpName = "MODEL",
        Description = "The built-in model to start from [default: seir]",
    };
    private readonly Option<bool> list = new("--list") { Description = "List the built-in models" };

    public NewCommand(Terminal terminal)
        : base("new", "Start a model file from a built-in model; it never overwrites")
    {
        Arguments.Add(name);
        Options.Add(template);
        Options.Add(list);
        SetAction(parsed =>
            terminal.Write(parsed.GetValue(list) ? Listing() : Create(parsed.GetValue(name), parsed.GetValue(template) ?? "seir"))
        );
    }

    public static IEnumerable<string> Templates =>
        Resources
            .Names.Where(each => each.EndsWith(Extension, StringComparison.Ordinal))
            .Select(each => Path.GetFileNameWithoutExtension(each));

    private static string TextOf(string template) => Resources.Text(Folder + template + Extension);

    private static string Listing() =>
        string.Concat(
            Templates.Select(each => $"{each,-20}{FirstSentence().Match(TextOf(each).Replace("\n# ", " ")).Groups[1]}\n")
        );

    private static string Create(string? name, string template)
    {
        var path = name is null || name.EndsWith(Extension, StringComparison.Ordinal) ? name : name + Extension;
        if (Path.GetFileNameWithoutExtension(path) is not { Length: > 0 } stem || name == InputFile.StandardInput)
        {
            throw CliErrors.Conflict("the new model needs a name", "give one, as in `epic new flu`");
        }

        var chosen = Templates.FirstOrDefault(each => each.Equals(template, StringComparison.OrdinalIgnoreCase))
            ?? throw CliErrors.NoSuch("built-in model", template, Templates, $"choose from {string.Join(", ", Templates)}");
        var text = ModelLine().Replace(TextOf(chosen), _ => $"model {AsName(stem)}", 1);
        var files = DataFor(text, Path.GetDirectoryName(path)!).Append((Path: path!, Text: text)).ToList();
        if (files.Find(file => Path.Exists(file.Path)).Path is { } taken)
        {
            throw new ModelException(CliErrors.AlreadyThere(taken));
        }

        files.ForEach(file => WholeFile.Create(file.Path, Terminal.Utf8.GetBytes(file.Text)));
        return string.Concat(files.Select(file => $"{file.Path}\n"));
    }

    /// <summary>The data files that a template names, apart from those that are there already, unchanged.</summary>
    private static IEnumerable<(string Path, string Text)> DataFor(string model, string folder) =>
        Resources
            .Names.Where(each =>
                each.StartsWith(Folder, StringComparison.Ordinal) && model.Contains($"\"{each[Folder.Length..]}\"")
            )
            .Select(each => (Path: Path.Combine(folder, each[Folder.Length..]), Text: Resources.Text(each)))
            .Where(file => !File.Exists(file.Path) || File.ReadAllText(file.Path) != file.Text);

    private static string AsName(string stem) =>
        Token.IsOneName(stem)
            ? stem
            : $"\"{string.Concat(stem.Where(letter => !char.IsControl(letter) && letter is not ('"' or '“' or '”')))}\"";

    [GeneratedRegex(@"^model \w+", RegexOptions.Multiline)]
    private static partial Regex ModelLine();

    [GeneratedRegex(@"^# (.*?)(?:\. |\.?\n|: |, with )")]
    private static partial Regex FirstSentence();
}
