using Akka.Configuration;
using Plateau.Coordinator.Machine;
using Plateau.Coordinator.Tests.Simulation;
using Plateau.Messages;
using Plateau.Messages.Campaigns;
using Plateau.Messages.Cluster;
using Plateau.Messages.Journal;
using Plateau.Messages.Wire;
using Plateau.Messages.Work;
using Plateau.SpectralCore;
using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Learning;
using Plateau.SpectralCore.Learning.Conditionals;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Proposals;
using Plateau.Walker;

namespace Plateau.Coordinator.Tests;

public class FrameTests
{
    private static readonly long Frame = ConfigurationFactory
        .ParseString(File.ReadAllText(Path.Combine(Outside.Repository, "hocon/cluster.conf")))
        .GetByteSize("akka.remote.dot-netty.tcp.maximum-frame-size")!.Value;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void No_message_outgrows_the_frame_at_the_stated_limits(bool failing)
    {
        var problem = Targets.Recipe(Targets.Box(Limits.Parameters), 1, Limits.DerivedParameters) with { Chains = Limits.Chains };
        var campaign = Campaigns.Of(problem);
        var start = new ChainPoint([-1e6, .. new double[problem.Space.RowWidth - 1]], Limits.Parameters);
        var plan = new ChainPlan(start, new Proposal(GaussianWalk.Of(problem.Covariance, 1e-3)), TrialSteps: long.MaxValue);
        var stage =
            new Stage(1, StageKind.Sampling, [.. Enumerable.Repeat(plan, Limits.Chains)], 100_000, new Opening(), Findings.None);
        var likelihood = new Formula(x => failing && x[0] != 0 ? throw new PointFailedException(new string('€', 100_000)) : 0);

        var orders = new CampaignMachine(campaign, new CampaignState(1, [], stage))
            .Handle(new NodeJoined("node", Limits.Walkers), TimeSpan.Zero)
            .OfType<Send>().Select(send => (SegmentOrder)send.Message).ToArray();
        var done = new OrderRunner(problem.Space, likelihood, TimeProvider.System, () => false)
            .Run(orders[0] with { Time = TimeSpan.FromHours(1) });

        Assert.Equal(Limits.Chains, orders.Length);
        Assert.Single(orders, order => order.Proposal is not null);
        Assert.True(
            Assert.IsType<SegmentDone>(done).Segment.Steps < orders[0].Steps, "The segment should have been cut by its size.");
        IMessage[] largest =
        [
            orders[0], done, new Welcome(campaign.Likelihood, problem.Space, start),
            new Pulse([.. Enumerable.Repeat(long.MaxValue, Limits.Walkers)]),
        ];
        Assert.All(largest, message => Assert.InRange(Codec.Encode(message).Length, 1, Frame / 2));
    }

    [Theory]
    [InlineData(4, true)]
    [InlineData(40, false)]
    public void A_learnt_proposal_fits_the_frame_or_stays_with_the_coordinator(int peaks, bool isSent)
    {
        var problem = Targets.Recipe(Targets.Box(Limits.Parameters), 1);
        var gaussian = Ellipsoid.Of(new double[Limits.Parameters], problem.Covariance * 1e-4);
        var component = new ConditionalComponent(null, Autoregression.Of(problem.Space, gaussian, []), gaussian);
        var learnt = IndependenceProposal.Over(problem.Space, Enumerable.Repeat<ProposalComponent[]>([component], peaks));
        var plan = new ChainPlan(new ChainPoint([-1e6, .. gaussian.Mean], Limits.Parameters), new Proposal(learnt));
        var stage = new Stage(1, StageKind.Sampling, [plan, plan], 100, new Opening(), Findings.None);

        IMessage[] orders = [.. new CampaignMachine(Campaigns.Of(problem), new CampaignState(1, [], stage))
            .Handle(new NodeJoined("node", 2), TimeSpan.Zero).OfType<Send>().Select(send => send.Message)];

        Assert.Equal(isSent, Codec.SizeOf(plan.Proposal) < Frame);
        Assert.Equal([isSent, isSent], orders.Select(order => order is SegmentOrder));
        Assert.All(orders, order => Assert.InRange(Codec.Encode(order).Length, 1, Frame / 2));
    }

    [Fact]
    public void A_journal_of_a_later_format_is_refused_with_advice()
    {
        var opened = new CampaignOpened(JournalFormat.Version + 1, 1, [], Opening.Begin(Targets.Recipe(Targets.Box(1), 1)));

        Assert.Contains("Update Plateau", Assert.Throws<BadInputException>(() => World.Copy(opened)).Message);
    }
}
