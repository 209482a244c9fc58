using System.CommandLine;
using Plateau.Cli.Terminal;
using Plateau.Messages;
using Plateau.Paper;
using Spectre.Console;
using static Plateau.Cli.Terminal.Figures;

namespace Plateau.Cli.Commands;

internal static class PaperCommand
{
    public static Command Create()
    {
        var quick = new Option<bool>("--quick") { Description = "Use a tenth of the chains, with wider tolerances." };
        var folder = new Option<string>("--out")
        {
            Description = "The folder for the figures.",
            HelpName = "DIR",
            DefaultValueFactory = _ => Path.Combine("out", "paper"),
        };
        var seed = new Option<ulong>("--seed") { Description = "The seed of every experiment.", DefaultValueFactory = _ => 1 };
        var command = new Command("paper", "Reproduce the experiments of Dunkley et al. (2005).") { quick, folder, seed };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(folder);
            InFolder(path, () => Directory.CreateDirectory(path));
            return Present(Reproduction.Run(parsed.GetValue(quick), parsed.GetValue(seed)), path, Streams.Results());
        });
        return command;
    }

    /// <summary>Prints each section and saves its figures. Returns the exit code.</summary>
    internal static int Present(IEnumerable<Section> sections, string folder, IAnsiConsole console)
    {
        var all = new List<Comparison>();
        foreach (var section in sections)
        {
            console.WriteLine(section.Title, new Style(decoration: Decoration.Bold));
            console.Write(ResultTable.Of(
                ["quantity", "paper", "measured", "judged by", "tolerance", "holds"], section.Comparisons.Select(Cells)));
            console.WriteLine();
            foreach (var figure in section.Figures)
                InFolder(folder, () => File.WriteAllText(Path.Combine(folder, $"{figure.Name}.svg"), figure.Svg));
            all.AddRange(section.Comparisons);
        }
        console.WriteLine($"{all.Count(each => each.Holds)} of {all.Count} values are within their tolerance.");
        foreach (var failed in all.Where(each => !each.Holds))
            console.WriteLine($"outside: {failed.Quantity}");
        console.WriteLine($"The figures are in {Streams.Printable(folder)}.");
        return all.TrueForAll(each => each.Holds) ? 0 : 1;
    }

    private static string[] Cells(Comparison row) =>
    [
        row.Quantity, row.Paper, row.Shown, row.JudgedBy,
        double.IsFinite(row.High) ? $"{Short(row.Low)} to {Short(row.High)}" : $"over {Short(row.Low)}", row.Holds ? "yes" : "NO",
    ];

    private static void InFolder(string folder, Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(
                $"Cannot write the figures to '{folder}': {error.Message} Choose another folder with --out.");
        }
    }
}
