using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Methods;

namespace Plateau.Coordinator.Tests.Simulation;

internal static class Campaigns
{
    /// <summary>A campaign whose likelihood the test supplies itself.</summary>
    public static Campaign Of(Problem problem, long? maxCalls = null) => new(
        new LikelihoodSpec(LikelihoodKind.Builtin, ["test"], "") { Sampled = [.. problem.Space.Parameters.Select(p => p.Name)] },
        problem,
        new Budget(maxCalls), ImmutableDictionary<string, string>.Empty);
}
