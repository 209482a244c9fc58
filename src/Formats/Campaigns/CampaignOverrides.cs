using Plateau.Messages;
using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Methods;

namespace Plateau.Formats.Campaigns;

/// <summary>The flags that override a campaign file. Null leaves the file's value.</summary>
public sealed record CampaignOverrides
{
    public ulong? Seed { get; init; }

    public int? Chains { get; init; }

    public Method? Method { get; init; }

    public double? R { get; init; }

    public int? Starts { get; init; }

    public long? MaxCalls { get; init; }

    public TimeSpan? MaxTime { get; init; }

    internal void Check()
    {
        var problem = this switch
        {
            { Chains: < 1 or > Limits.Chains } => $"--chains must be from 1 to {Limits.Chains}, but is {Chains}.",
            { Starts: < 0 or > Limits.Starts } => $"--starts must be from 0 to {Limits.Starts}, but is {Starts}.",
            { R: not (null or (> 0 and < 1)) } => $"--r must be between 0 and 1, such as 0.01, but is {R}.",
            { MaxCalls: < 1 } => $"--max-calls must be at least 1, but is {MaxCalls}.",
            { MaxTime.Ticks: <= 0 } => "--max-time must be a duration such as 30s, 10m, 1h30m or 2d.",
            _ => null,
        };
        if (problem is not null)
            throw new BadInputException(problem);
    }
}
