using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;

namespace Plateau.SpectralCore.Learning;

/// <summary>Where the next stage begins.</summary>
internal sealed record Course(int Stage, ImmutableArray<ChainPoint> Heads, Memory Memory, Findings Findings)
{
    public ImmutableArray<ChainPoint> Starts(int chains) => [.. Enumerable.Range(0, chains).Select(i => Heads[i % Heads.Length])];

    /// <summary>Hands the campaign to the recipe, with the covariance of the calls that a patch was fitted to.</summary>
    public Decision FallBack(Problem problem, Patch patch)
    {
        var note = $"Learning a proposal did not pay after {Memory.Calls} calls, so the recipe took over.";
        // Starts that were never cleared walk too, in case they lie on another peak.
        var starts = (this with { Heads = [Heads[0], .. Memory.Strays, .. Heads.Skip(1)] }).Starts(problem.Chains);
        var handover = new Handover(Stage, starts, patch.StandIn.Height.Chart.Frame.Covariance(), Findings.Noting(note), []);
        return new Handoff.ToRecipe(handover, "learning does not pay; on with the recipe");
    }
}
