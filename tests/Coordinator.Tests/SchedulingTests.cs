using Plateau.Coordinator.Tests.Simulation;
using Plateau.Messages.Campaigns;
using Plateau.Messages.Journal;
using Plateau.SpectralCore;
using Plateau.SpectralCore.Methods;

namespace Plateau.Coordinator.Tests;

/// <summary>These count simulated seconds, which are the same on any machine.</summary>
public class SchedulingTests
{
    private static readonly Formula Gaussian = new(x => Targets.Gaussian(x));
    private static readonly Problem Problem = Targets.Recipe(Targets.Box(3), seed: 2);

    [Theory]
    [InlineData(Method.Recipe, 9)]
    [InlineData(Method.Auto, 9)]
    public void Thirty_two_walkers_speed_four_chains_up_and_change_nothing(Method method, double speedUp)
    {
        var (alone, one) = Run(Problem with { Method = method }, new NodeKind(1, 1, Gaussian));
        var (crowd, many) = Run(Problem with { Method = method }, new NodeKind(32, 1, Gaussian));

        Assert.True(many.Files.HasChainsOf(one.Files));
        Assert.True(alone.Now / crowd.Now > speedUp, $"Only {alone.Now / crowd.Now:F1} times faster.");
        Assert.Equal(one.State.Tally, many.State.Tally);
        Assert.Equal(one.State.Tally.Calls, one.State.Work.Values.Sum());
        Assert.True(many.State.Work.Values.Sum() > many.State.Tally.Calls);
    }

    [Fact]
    public void A_cheap_likelihood_pays_nothing_for_look_ahead()
    {
        var (world, campaign) = Run(Problem, new NodeKind(32, 1e-4, Gaussian));

        Assert.DoesNotContain("PointOrder", world.Counts.Keys);
        Assert.Equal(campaign.State.Tally.Calls, campaign.State.Work.Values.Sum());
    }

    [Theory]
    [InlineData(2, 2)]
    [InlineData(8, 8)]
    public void A_node_a_hundred_times_slower_does_not_hold_the_rest_back(int fast, int slow)
    {
        var (without, _) = Run(Problem, new NodeKind(fast, 1, Gaussian));
        var (with, _) = Run(Problem, new NodeKind(slow, 100, Gaussian), new NodeKind(fast, 1, Gaussian));

        Assert.True(with.Now < 1.25 * without.Now, $"{with.Now} against {without.Now}.");
    }

    [Theory]
    [InlineData(0.05, 4)]
    [InlineData(0.05, 6)]
    [InlineData(30, 4)]
    public void No_segment_holds_more_than_ten_seconds_of_a_walker_or_one_call(double seconds, int walkers)
    {
        var (_, campaign) = Run(Problem, new NodeKind(walkers, seconds, Gaussian));

        var longest = campaign.Journal.OfType<SegmentKept>().Max(kept => kept.Segment.Tally.Calls);
        Assert.InRange(longest, 1, Math.Max(10 / seconds, 1));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void A_likelihood_that_breaks_for_good_ends_the_run_and_leaves_no_false_zero_in_the_chains(int walkers)
    {
        var calls = 0;
        var breaking =
            new Formula(x => ++calls > 700 ? throw new PointFailedException("the data disk is gone") : Targets.Gaussian(x));

        var (_, campaign) = Run(Problem, new NodeKind(walkers, 0.1, breaking));

        Assert.Equal(CampaignStatus.Failed, campaign.Ending!.Status);
        Assert.Contains("the data disk is gone", campaign.Ending.Message);
        Assert.Equal(0, campaign.State.Tally.Failed);
    }

    private static (World World, SimulatedCampaign Campaign) Run(Problem problem, params NodeKind[] nodes)
    {
        var world = new World(1, Faults.None);
        return (world, new SimulatedCampaign(world, Campaigns.Of(problem), nodes).Run());
    }
}
