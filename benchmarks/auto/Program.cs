using MathNet.Numerics.Statistics;
using Plateau.Benchmarks.Auto;
using Plateau.SpectralCore.Methods;

var all = Shapes.All.Concat(Fits.All).ToDictionary(posterior => posterior.Name);
if (args is not [("calls" or "honesty") and var figure, .. var names] || !names.All(all.ContainsKey))
{
    Console.Error.WriteLine($"Usage: calls|honesty [PROBLEM...]\nProblems: {string.Join(' ', all.Keys)}");
    return 2;
}
Console.WriteLine(figure == "calls"
    ? "| Problem | `auto` | `recipe` | Worst mean, sd | Worst width | CPU per call, ms |\n|---|---|---|---|---|---|"
    : "| Problem | Mean squared error / variance | Worst parameter | Median calls | Converged |\n|---|---|---|---|---|");
foreach (var posterior in names.Length > 0 ? names.Select(name => all[name]) : all.Values)
    Console.WriteLine($"| {posterior.Name} | {(figure == "calls" ? Calls(posterior) : Honesty(posterior))} |");
return 0;

// The median calls for 1,000 effective samples, tuning included, and the worst errors of any run of auto.
static string Calls(Posterior posterior)
{
    var (truth, runs) = (posterior.FindTruth(), Runs(posterior, Method.Auto, 3, 0.001));
    var errors = runs.Select(run => run.Errors(truth)).ToArray();
    var (shift, stretch) = (errors.Max(e => e.Shifts.Max(Math.Abs)), errors.Max(e => e.Stretches.Max(Math.Abs)));
    var cpu = runs.Sum(run => run.Cpu.TotalMilliseconds) / runs.Sum(run => run.Calls);
    return $"{Cost(runs)} | {Cost(Runs(posterior, Method.Recipe, 3, 0.001))} | {shift:F2} | {100 * stretch:F0}% | {cpu:F2}";
}

static string Cost(Run[] runs)
{
    if (!runs.All(run => run.Converged))
        return "not converged";
    var calls = runs.Select(run => run.Calls * Math.Max(1, 1000 / run.EffectiveSamples())).Median();
    return runs.Any(run => run.FellBack) ? $"{calls:N0} (fell back)" : $"{calls:N0}";
}

static string Honesty(Posterior posterior)
{
    var (truth, runs) = (posterior.FindTruth(), Runs(posterior, Method.Auto, 100, 0.01));
    var shifts = runs.Select(run => run.Errors(truth).Shifts).ToArray();
    var squares = truth.Means.Select((_, i) => shifts.Average(shift => shift[i] * shift[i])).ToArray();
    var calls = runs.Select(run => (double)run.Calls).Median();
    return $"{squares.Average():F4} | {squares.Max():F4} | {calls:N0} | {runs.Count(run => run.Converged)}";
}

static Run[] Runs(Posterior posterior, Method method, int seeds, double r) =>
    [.. Enumerable.Range(1, seeds).Select(seed => Run.Of(posterior, posterior.Problem(method, seed, r)))];
