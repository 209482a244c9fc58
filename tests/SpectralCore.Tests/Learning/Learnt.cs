using Plateau.SpectralCore.Learning;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Tests.Learning;

internal static class Learnt
{
    public static Problem Auto(IEnumerable<Parameter> parameters, int seed = 1, double r = 0.002) =>
        new(new ParameterSpace(parameters), (ulong)seed) { Method = Method.Auto, Stop = new(r) };

    /// <summary>The kept stage that a campaign on this likelihood ends with.</summary>
    public static Stage KeptStage(Problem problem, Func<double[], double> logLikelihood)
    {
        var stage = (problem with { Stop = new(0.02) }).Run(logLikelihood).Record.Stage;
        Assert.IsType<KeptRound>(stage.Judge);
        return stage;
    }

    /// <summary>Whether a parameter's mean and width are within four standard errors, at r = 0.002, of the truth.</summary>
    public static bool Matches(this SamplerRun run, int parameter, double mean, double sd, double kurtosis = 3)
    {
        var (found, tolerance) = (run.Moments(parameter), 4 * Math.Sqrt(0.002));
        return run.Verdict?.Outcome == Outcome.Converged && Math.Abs(found.Mean - mean) < tolerance * sd
            && Math.Abs(found.Sd / sd - 1) < tolerance * Math.Sqrt(kurtosis - 1) / 2;
    }
}
