using Plateau.Cli.Commands;
using Plateau.Paper;
using Spectre.Console;

namespace Plateau.Cli.Tests;

public sealed class PaperCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData(16.4, 0, "1 of 1 values")]
    [InlineData(19.0, 1, "outside: true P0")]
    [InlineData(double.NaN, 1, "outside: true P0")]
    public void The_exit_code_says_whether_every_value_holds(double value, int exitCode, string summary)
    {
        var section = new Section(
            "Table 1", [new("true P0", "16", value, "[15, 18]", "paper", 15, 18)], [new Figure("fit", "<svg/>")]);
        using var output = new StringWriter();
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(output), Ansi = AnsiSupport.No });
        console.Profile.Width = 200;

        Assert.Equal(exitCode, PaperCommand.Present([section], _scratch.Folder, console));

        Assert.Contains(summary, output.ToString());
        Assert.Contains("[15, 18]", output.ToString());
        Assert.Equal("<svg/>", File.ReadAllText(_scratch.PathOf("fit.svg")));
    }

    [Fact]
    public void A_folder_that_cannot_be_made_is_refused_before_any_work()
    {
        var file = _scratch.Write("taken", "kept");

        var finished = Child.Run(Child.Plateau, "paper", "--out", file).Expect(2);

        Assert.Contains("--out", finished.Error);
        Assert.Empty(finished.Output);
        Assert.Equal("kept", File.ReadAllText(file));
    }

    public void Dispose() => _scratch.Dispose();
}
