using Plateau.Cli.Terminal;
using Plateau.Formats.Campaigns;
using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Priors;

namespace Plateau.Cli.Validation;

/// <summary>Prints what a campaign was read as, defaults included.</summary>
internal static class CampaignListing
{
    public static void Print(CampaignFile file)
    {
        var (likelihood, problem) = (file.Campaign.Likelihood, file.Campaign.Problem);
        var target = string.Join(likelihood.Kind == LikelihoodKind.Command ? ' ' : ':', likelihood.Target);
        Line("likelihood", [$"{Word(likelihood.Kind)} {target}",
            likelihood.ArgsJson == "{}" ? null : $"args {likelihood.ArgsJson}",
            likelihood.Timeout is { } timeout ? $"timeout {timeout.TotalSeconds:G4} s" : null]);
        Streams.Results().Write(ResultTable.Of(
            ["parameter", "prior", "start", "first width"],
            problem.Space.Parameters.Select((parameter, i) => new[]
            {
                parameter.Name, Describe(parameter.Prior) + (parameter.Periodic ? ", periodic" : ""),
                parameter.Reference is { } reference ? Describe(reference) : "the prior",
                $"{Math.Sqrt(problem.Covariance[i, i]):G3}",
            })));
        Line("fixed", likelihood.Fixed.Select(each => $"{each.Name} = {each.Value}"));
        Line("derived", likelihood.DerivedParameters);
        Line("method", [Word(problem.Method), $"chains {problem.Chains}", $"starts {problem.Starts}",
            file.HasSeed ? $"seed {problem.Seed}" : "seed to be drawn"]);
        Line("stop", Stop(file.Campaign));
        foreach (var note in file.Notes)
            Line("note", [note]);
    }

    /// <summary>Prints the parts that are there, if any are.</summary>
    public static void Line(string heading, IEnumerable<string?> parts)
    {
        if (string.Join(", ", parts.OfType<string>()) is { Length: > 0 } text)
            Streams.Output.WriteLine(Streams.Printable($"{heading}: {text}"));
    }

    private static IEnumerable<string?> Stop(Campaign campaign) =>
    [
        $"r < {campaign.Problem.Stop.R}",
        campaign.Problem.Stop.RMinusOne is { } limit ? $"R - 1 < {limit}" : null,
        campaign.Problem.Stop.Tails is var (sigma, error) ? $"error beyond {sigma} sigma < {error}" : null,
        campaign.Budget.MaxCalls is { } calls ? $"at most {calls} calls" : null,
        campaign.Budget.MaxTime is { } time ? $"at most {Figures.Duration(time.TotalSeconds)}" : null,
    ];

    private static string Describe(Distribution each) => each.Family switch
    {
        Family.Point => $"{each.Loc}",
        Family.Uniform or Family.LogUniform => $"{Word(each.Family)} {each.Min:G6} to {each.Max:G6}",
        Family.Norm => $"norm {each.Loc:G6} +- {each.Scale:G6}",
        Family.External => $"the model's own, {each.Min:G6} to {each.Max:G6}",
        _ => $"{Word(each.Family)}, 68% within {each.Quantile(0.16):G4} to {each.Quantile(0.84):G4}",
    };

    private static string Word(Enum value) => value.ToString().ToLowerInvariant();
}
