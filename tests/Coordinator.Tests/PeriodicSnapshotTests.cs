using Plateau.Coordinator.Monitoring;
using Plateau.Coordinator.Tests.Simulation;
using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Diagnostics;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;

namespace Plateau.Coordinator.Tests;

/// <summary>Chains longer than their digests' capacity, of an angle whose peak is on the seam.</summary>
public class PeriodicSnapshotTests
{
    private static readonly Formula Likelihood = new(x => 100 * Math.Cos(x[0]));

    private static readonly Parameter Phi =
        new("phi", Distribution.Uniform(0, Math.Tau), Distribution.Point(0.1), ProposalWidth: 0.1, Periodic: true);

    private static readonly Problem Problem = Targets.Recipe([Phi], seed: 1) with { Chains = 2, Stop = new StopRule(4e-5) };

    private static readonly SimulatedCampaign Finished =
        new SimulatedCampaign(new World(0, Faults.None), Campaigns.Of(Problem), [new NodeKind(1, 1e-4, Likelihood)]).Run();

    [Fact]
    public void A_snapshot_holds_the_unwrapped_chains_with_the_moments_of_every_step()
    {
        var run = Sampler.Run(Problem, Likelihood);
        var steps = run.Chains(0)[0].Select(phi => Math.IEEERemainder(phi, Math.Tau)).ToArray();

        var ledger = Ledger.Resume(World.Copy(Finished.Save()), Problem.Space, Finished.Files)!;

        var chain = UnwrappedChain.Of(Problem.Space, ledger.Record.Digests)[0];
        Assert.True(run.Converged && chain.BlockSize > 1);
        Assert.Equal(steps.Length, chain.Steps);
        Assert.Equal(steps.Average(), Math.IEEERemainder(chain.Mean(1), Math.Tau), 1e-10);
        Assert.Equal(steps.Average(phi => phi * phi) - Math.Pow(steps.Average(), 2), chain.Variance(1), 1e-10);
        Assert.Equal(KeptChains.Test(Problem, run.Record).Columns[0], KeptChains.Test(Problem, ledger.Record).Columns[0]);
    }

    [Fact]
    public void A_snapshot_without_them_gives_way_to_the_events()
    {
        var snapshot = Finished.Save();
        var bare = snapshot.Record.Chains.Select(chain => chain with { Digest = chain.Digest with { Unwrapped = null } });
        var replay = new Replay(Campaigns.Of(Problem), Unstated.None, Finished.Files);

        replay.Take(snapshot);
        Assert.False(replay.NeedsAllEvents);
        replay.Take(snapshot with { Record = snapshot.Record with { Chains = [.. bare] } });

        Assert.Equal((true, false), (replay.NeedsAllEvents, replay.FilesChanged));
    }
}
