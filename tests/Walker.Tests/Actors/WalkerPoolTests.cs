using Akka.Actor;
using Akka.TestKit.Xunit2;
using Plateau.Messages.Work;
using Plateau.SpectralCore;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Proposals;
using Plateau.Walker.Actors;

namespace Plateau.Walker.Tests.Actors;

public class WalkerPoolTests() : TestKit("akka.loglevel = OFF, akka.test.single-expect-default = 60s")
{
    private static readonly ParameterSpace Space = new(Targets.Box(1));
    private static readonly ChainPoint Origin = new([Space.LogPrior([0]), 0], 1);

    [Fact]
    public void Likelihoods_start_only_as_they_are_needed_and_a_blocked_call_shows_in_the_pulse()
    {
        using var gate = new ManualResetEventSlim();
        var started = 0;
        var pool = Pool(8, () =>
        {
            Interlocked.Increment(ref started);
            return new Formula(x => gate.Wait(TimeSpan.FromMinutes(1)) ? -x[0] : 0);
        });

        pool.Tell(new PointOrder(1, [2], Origin));
        FishForMessage<Pulse>(pulse => pulse.Orders.Contains(1));
        gate.Set();
        Assert.Equal(-2, Next<PointDone>().LogLikelihood);
        pool.Tell(new PointOrder(2, [3], Origin));
        Assert.Equal(-3, Next<PointDone>().LogLikelihood);

        Assert.Equal(1, started);
    }

    [Fact]
    public void A_proposal_is_remembered_and_an_order_that_lacks_one_is_dropped()
    {
        var pool = Pool(1, () => new Formula(x => Targets.Gaussian(x)));

        pool.Tell(Order(1, 50) with { Proposal = null });
        pool.Tell(Order(2, 50));
        pool.Tell(Order(3, 50) with { Proposal = null });

        var (first, second) = (Next<SegmentDone>(), Next<SegmentDone>());
        Assert.Equal((2, 3), (first.Id, second.Id));
        Assert.Equal<double>(first.Segment.Rows, second.Segment.Rows);
    }

    [Fact]
    public void A_halt_hands_in_the_steps_taken_so_far()
    {
        var likelihood = new Formula(_ => double.NegativeInfinity);
        var pool = Pool(1, () => likelihood);
        pool.Tell(Order(1, int.MaxValue));
        AwaitCondition(() => likelihood.Calls > 10, TimeSpan.FromMinutes(1));

        pool.Tell(new Halt());

        Assert.InRange(Next<SegmentDone>().Segment.Steps, 10, int.MaxValue - 1);
        Next<Leaving>();
    }

    [Theory]
    [InlineData(1, typeof(PointDone))]
    [InlineData(-1, typeof(WalkerBroke))]
    public void A_failure_is_the_points_only_while_a_known_point_still_works(double failsAbove, Type report)
    {
        var pool = Pool(1, () => new Formula(x => x[0] > failsAbove ? throw new PointFailedException("no") : 0));

        pool.Tell(new PointOrder(1, [2], Origin));

        Assert.IsType(report, FishForMessage<NodeReport>(message => message is not Pulse));
    }

    private static SegmentOrder Order(long id, int steps) =>
        new(id, default, Origin, 0, steps, 0, new Proposal(new GaussianWalk([1])), 0, TimeSpan.FromHours(1), int.MaxValue);

    private IActorRef Pool(int walkers, Func<ILikelihood> start) =>
        Sys.ActorOf(WalkerPool.Props(walkers, Space, new LikelihoodSupply(_ => start()), TestActor));

    private T Next<T>() => Assert.IsType<T>(FishForMessage<NodeReport>(message => message is not Pulse));
}
