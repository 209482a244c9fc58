using System.Diagnostics;

namespace Plateau.Micro;

/// <summary>
/// Times two rivals in short alternating rounds and takes the median of the rounds' ratios. BenchmarkDotNet runs one after the
/// other, so on a shared machine its ratio measures the neighbours.
/// </summary>
internal static class Race
{
    private const int Rounds = 301;
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(3);

    /// <summary>Prints the result, and returns whether the ratio is within the limit.</summary>
    /// <param name="operations">How many operations one round of either rival does.</param>
    /// <param name="between">Untimed work after each round.</param>
    public static bool Run(
        (string Name, Action Round) ours, (string Name, Action Round) rival, int operations, double limit, Action? between = null)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < WarmUp;)
            Round();
        var rounds = Enumerable.Range(0, Rounds).Select(_ => Round()).ToList();
        var ratio = Median(rounds.Select(round => round.Ours / round.Rival));
        Console.WriteLine(
            $"{ours.Name}: {Median(rounds.Select(round => round.Ours)) / operations:F0} ns; "
            + $"{rival.Name}: {Median(rounds.Select(round => round.Rival)) / operations:F0} ns; "
            + $"ratio {ratio:F2} (limit {limit})");
        return ratio <= limit;

        (double Ours, double Rival) Round()
        {
            var times = (Time(ours.Round), Time(rival.Round));
            between?.Invoke();
            return times;
        }
    }

    /// <summary>Compiles a source file that lies beside this program, and returns the path of the result.</summary>
    public static string Compile(string compiler, string source, string folder, params string[] flags)
    {
        var output = Path.Combine(folder, $"{source}.out");
        using var process = Process.Start(
            compiler, ["-O3", .. flags, Path.Combine(AppContext.BaseDirectory, source), "-o", output]);
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{compiler} failed on {source}.");
    }

    private static double Time(Action round)
    {
        var began = Stopwatch.GetTimestamp();
        round();
        return Stopwatch.GetElapsedTime(began).TotalNanoseconds;
    }

    private static double Median(IEnumerable<double> values) => values.Order().ElementAt(Rounds / 2);
}
