using EpiLang.Cli;

namespace EpiLang.Tests.Authoring;

public sealed class ToolingTests : IDisposable
{
    private const string UseTheServer = """
        local function wait(what, done) assert(vim.wait(60000, done), what) end
        vim.cmd("edit flu.epi")
        wait("an error", function() return #vim.diagnostic.get(0) == 1 end)
        local error = vim.diagnostic.get(0)[1]
        io.write(vim.api.nvim_buf_get_lines(0, error.lnum, error.lnum + 1, true)[1]:sub(error.col + 1, error.end_col), "\n")
        vim.api.nvim_buf_set_text(0, error.lnum, error.col, error.lnum, error.end_col, { "S*I" })
        wait("no error", function() return #vim.diagnostic.get(0) == 0 end)
        vim.api.nvim_win_set_cursor(0, { 2, 6 })
        vim.lsp.buf.rename("b")
        wait("the new name", function() return vim.fn.getline(2):find("param b") ~= nil end)
        vim.cmd("doautocmd CursorHold")
        wait("R0", function() return #vim.lsp.codelens.get(vim.api.nvim_get_current_buf()) == 1 end)
        io.write(vim.fn.getline(3), "\n", vim.lsp.codelens.get(vim.api.nvim_get_current_buf())[1].command.title, "\n")
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_model_is_a_template_that_works_where_it_is_made()
    {
        var models = Directory
            .GetFiles(Path.Combine(Repository.Root, "models"), "*.epi")
            .Select(Path.GetFileNameWithoutExtension);

        Assert.Equal(models.Order(StringComparer.Ordinal), NewCommand.Templates);
        Assert.All(NewCommand.Templates, template =>
        {
            Run.Epic("new", scratch[$"my {template}"], "--from", template).Succeeded();
            Assert.Equal(
                $"my {template}",
                Run.Epic("r0", scratch[$"my {template}.epi"], "--json").Json.GetProperty("model").GetString()
            );
        });
    }

    [Fact]
    public void New_never_overwrites()
    {
        Directory.CreateDirectory(scratch["data"]);
        var (model, data) = (scratch.Write("flu.epi", "mine"), scratch.Write("data/made_up_contacts.csv", "mine"));

        Assert.Contains("EPI911", Run.Epic("new", scratch["flu"]).Error);
        Assert.Contains("EPI911", Run.Epic("new", scratch["ages"], "--from", "age_structured").Error);
        Assert.Contains("did you mean `seir`?", Run.Epic("new", scratch["x"], "--from", "sier").Error);
        Assert.Equal(
            [data, model],
            Directory
                .GetFiles(scratch.Folder, "*", SearchOption.AllDirectories)
                .Order(StringComparer.Ordinal)
                .Select(Path.GetFullPath)
        );
        Assert.All([model, data], path => Assert.Equal("mine", File.ReadAllText(path)));
    }

    [Theory]
    [InlineData("epic s", "simulate sweep sensitivity")]
    [InlineData("epic r0 x.epi --s", "--scenario --set --steps")]
    [InlineData("epic export x.epi --to ", "sbml python r octave")]
    [InlineData("epic new flu --from se", "seasonal seiqrs seir")]
    [InlineData("epic explain EPI60", "EPI601 EPI602 EPI603 EPI604")]
    [InlineData("epic r0 MODEL --scenario mo", "more_cautious most_cautious")]
    [InlineData("epic r0 MODEL --set be", "beta=")]
    [InlineData("epic r0 ", "")]
    public void The_shell_is_told_what_may_come_next(string line, string expected)
    {
        var run = Run.Epic("completion", "bash", "--line", line.Replace("MODEL", $"\"{Repository.PathOf("seiqrs")}\""));

        Assert.Equal(expected, run.Succeeded().Output.Replace('\n', ' ').TrimEnd());
    }

    [ToolFact("bash")]
    public void Bash_completes() =>
        Assert.Equal(
            "--json\n",
            InShell(
                "bash",
                """epic() { dotnet "$0" "$@"; }""",
                """COMP_LINE="epic r0 --j" COMP_POINT=11; _epic; echo $COMPREPLY"""
            )
        );

    [ToolFact("zsh")]
    public void Zsh_completes() =>
        Assert.Equal(
            "--json\n",
            InShell(
                "zsh",
                """p=$0; epic() { dotnet $p "$@" }; compdef() { }; compadd() { echo $found }""",
                "words=(epic r0 --j) CURRENT=3; _epic"
            )
        );

    [ToolFact("fish")]
    public void Fish_completes() =>
        Assert.Equal(
            "--json\n",
            InShell("fish", "set p $argv[1]; function epic; dotnet $p $argv; end", "complete --do-complete 'epic r0 --j'")
        );

    [ToolFact("nvim")]
    public void Neovim_works_with_the_lines_in_the_manual()
    {
        var setUp = Page.Of("docs/editors.md").Blocks.Single(block => block.Language == "lua").Code;
        scratch.Write("init.lua", setUp.Replace("\"epic\", \"lsp\"", $"\"dotnet\", [[{Run.Program}]], \"lsp\""));
        scratch.Write("use.lua", UseTheServer);
        scratch.Write("flu.epi", "compartment S = 1, I\nparam 𝛽 = 0.5\nS -> I @ 𝛽*SI\nI -> 0 @ I/4\n");

        var output = Tool.Run(
            scratch.Folder,
            "nvim",
            "--headless",
            "-n",
            "-i",
            "NONE",
            "-u",
            "init.lua",
            "-c",
            "luafile use.lua",
            "-c",
            "qa!"
        );

        Assert.Equal("SI\nS -> I @ b*S*I\nR0 = 4*b = 2\n", output);
    }

    private string InShell(string shell, string before, string after) =>
        Tool.Run(scratch.Folder, shell, "-c", $"{before}\n{Run.Epic("completion", shell).Output}{after}", Run.Program);
}
