using static EpiLang.Language.Diagnostic;

namespace EpiLang.Cli;

/// <summary>Codes 9xx: the command line, and files.</summary>
internal static class CliErrors
{
    public static Diagnostic BadArguments(string problem, string command) => Error(901, null, problem, $"see `{command} --help`");

    public static UsageException BadOption(string option, string value, string form) =>
        new(Error(902, null, $"`{option} {value}` is not understood", form));

    public static UsageException Conflict(string message, string fix) => new(Error(902, null, message, fix));

    public static UsageException TooManyCharts(int most) =>
        Conflict($"this plot has a chart for each output, and room for {most}", "choose some, as in `--output I`");

    public static Diagnostic CannotRead(string path, Exception cause) =>
        cause switch
        {
            _ when Directory.Exists(path) => Error(903, null, $"`{path}` is a folder", "name a file in it"),
            FileNotFoundException or DirectoryNotFoundException or ArgumentException => Error(
                903,
                null,
                $"there is no file `{path}`",
                File.Exists(path + ".epi") ? $"write `{path}.epi`" : "check the name, and the folder that you are in"
            ),
            _ => Error(903, null, $"`{path}` cannot be read: {cause.Message}", "check its permissions"),
        };

    public static Diagnostic TooLarge(string path, int megabytes) =>
        Error(903, null, $"`{path}` is larger than {megabytes} MB", "check that it is the right file");

    public static Diagnostic NotAModel(string path, string why) =>
        Error(903, null, $"`{path}` is not a model: {why}", "name a plain-text `.epi` file");

    public static Diagnostic CannotWrite(string what, Exception cause) =>
        Error(904, null, $"{what} cannot be written: {cause.Message}", "check the path, its permissions and the free space");

    public static Diagnostic KeptElsewhere(string path, string kept, Exception cause) =>
        Error(
            913,
            null,
            $"the result is in `{kept}`, because `{path}` could not be replaced: {cause.Message}",
            "close any program that has the old file open, and rename the new one; there is no need to run this again"
        );

    public static Diagnostic CannotListen(string address, Exception cause) =>
        Error(908, null, $"the page cannot be served at {address}: {cause.Message}", "choose another `--port`, or leave it out");

    public static Diagnostic NothingToDraw() =>
        Error(
            909,
            null,
            "there is nothing to plot",
            "look at the result without `--plot`; with `--log`, only values well above zero are drawn"
        );

    public static Diagnostic NotSampled(IEnumerable<string> names) =>
        Warning(
            910,
            null,
            $"the scenario or `--set` fixes {Prose.List(names.Select(name => $"`{name}`"))}, which is therefore not sampled",
            "to sample other values, change the range in the model"
        );

    public static Diagnostic ChangedSinceSubmission() =>
        Error(
            907,
            null,
            "the model or its data has been edited since the sweep was submitted",
            "undo the edit, or delete the shards and start again"
        );

    public static Diagnostic AlreadyThere(string path) =>
        Error(911, null, $"`{path}` exists already, and nothing was written", "choose another name or folder");

    public static UsageException NoSuch(string what, string name, IEnumerable<string> known, string otherwise) =>
        Conflict(
            $"there is no {what} `{name}`",
            Spelling.Nearest(name, known) is { } nearest
                ? $"did you mean `{nearest}`? {char.ToUpperInvariant(otherwise[0])}{otherwise[1..]}"
                : otherwise
        );

    public static Diagnostic OutOfRoom(bool isMemory) =>
        Error(
            912,
            null,
            isMemory ? "there is not enough memory for this" : "the exact numbers in this model grow too large to compute with",
            "use fewer groups, shorter chains of definitions, or a smaller run"
        );
}
