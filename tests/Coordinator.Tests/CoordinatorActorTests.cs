using Akka.Actor;
using Akka.TestKit;
using Akka.TestKit.Xunit2;
using Plateau.Coordinator.Actors;
using Plateau.Coordinator.Tests.Simulation;
using Plateau.Messages.Campaigns;
using Plateau.Messages.Work;
using Plateau.SpectralCore.Diagnostics;
using Plateau.SpectralCore.Methods;
using Plateau.Walker;
using Plateau.Walker.Actors;

namespace Plateau.Coordinator.Tests;

/// <summary>The real actors, on Akka's in-memory journal. The command's own tests run them on SQLite and PostgreSQL.</summary>
public class CoordinatorActorTests() : TestKit("""
    akka.loglevel = OFF
    akka.test.single-expect-default = 60s
    akka.persistence.snapshot-store.plugin = "akka.persistence.snapshot-store.inmem"
    """)
{
    private static readonly Problem Problem = Targets.Recipe(Targets.Box(2), seed: 3);

    private readonly MemoryFiles _files = new();

    [Fact]
    public async Task Walkers_and_the_monitor_give_the_sequential_chains_and_stop_is_broadcast()
    {
        Sys.EventStream.Subscribe(TestActor, typeof(Stop));
        var (coordinator, closed) = await StartAsync(Problem);
        var pool = Watch(JoinPool(coordinator, 3));

        Assert.Equal(CampaignStatus.Converged, (await closed).Ending.Status);
        Assert.True(_files.HasChainsOf(MemoryFiles.Expected(Problem, Gaussian()).Files));
        var heard = ReceiveN(2);
        Assert.Contains(heard, message => message is Stop);
        Assert.Contains(heard, message => message is Terminated gone && gone.ActorRef.Equals(pool));
    }

    [Fact]
    public async Task The_work_of_a_node_that_stops_goes_to_another()
    {
        var (coordinator, _) = await StartAsync(Problem);
        var (first, second) = (JoinProbe(coordinator, "first"), CreateTestProbe());
        var order = first.ExpectMsg<SegmentOrder>();

        Sys.Stop(first);
        AwaitCondition(() => !GetView(coordinator).Walkers.ContainsKey("first"), TimeSpan.FromMinutes(1));
        coordinator.Tell(new Join("second", 1, second));

        var again = second.ExpectMsg<SegmentOrder>();
        Assert.Equal((order.Key, order.From), (again.Key, again.From));
    }

    [Fact]
    public async Task A_segment_handed_in_twice_is_kept_once()
    {
        var (coordinator, closed) = await StartAsync(Problem);
        var node = JoinProbe(coordinator, "node");
        var done =
            new OrderRunner(Problem.Space, Gaussian(), TimeProvider.System, () => false).Run(node.ExpectMsg<SegmentOrder>());

        node.Send(coordinator, done);
        node.Send(coordinator, done);
        coordinator.Tell(new Interrupt(Ending.Interrupted));

        node.FishForMessage<Halt>(_ => true);
        Assert.Equal(1, (await closed).View!.State.Tally.Calls);
    }

    [Fact]
    public async Task A_new_coordinator_goes_on_from_the_journal_under_a_tighter_rule()
    {
        var (first, closed) = await StartAsync(Problem);
        JoinPool(first, 2);
        await closed;
        await first.GracefulStop(TimeSpan.FromMinutes(1));
        var tighter = Problem with { Stop = new StopRule(0.004) };

        var (second, closedAgain) = await StartAsync(tighter);
        JoinPool(second, 1);

        Assert.True((await closedAgain).View!.State.Tally.Calls > (await closed).View!.State.Tally.Calls);
        Assert.True(_files.HasChainsOf(MemoryFiles.Expected(tighter, Gaussian()).Files));
    }

    [Fact]
    public async Task Another_campaign_on_the_same_journal_is_refused_by_its_key()
    {
        var (first, closed) = await StartAsync(Problem);
        JoinPool(first, 2);
        await closed;

        var refusal = await Assert.ThrowsAsync<ChangedCampaignException>(() => StartAsync(Problem with { Chains = 5 }));

        Assert.Equal("chains", refusal.Key);
        Assert.True(_files.HasChainsOf(MemoryFiles.Expected(Problem, Gaussian()).Files));
    }

    private static Formula Gaussian() => new(x => Targets.Gaussian(x));

    private async Task<(IActorRef Coordinator, Task<Closed> Closed)> StartAsync(Problem problem)
    {
        var loaded = new TaskCompletionSource<Loaded>(TaskCreationOptions.RunContinuationsAsynchronously);
        var closed = new TaskCompletionSource<Closed>(TaskCreationOptions.RunContinuationsAsynchronously);
        var setup = new CoordinatorSetup("campaign", Campaigns.Of(problem), Unstated.None, _files);
        var coordinator = Sys.ActorOf(Props.Create<CoordinatorActor>(setup, loaded, closed));
        await loaded.Task;
        coordinator.Tell(new Go());
        return (coordinator, closed.Task.WaitAsync(TimeSpan.FromMinutes(2)));
    }

    private IActorRef JoinPool(IActorRef coordinator, int walkers)
    {
        var pool = Sys.ActorOf(WalkerPool.Props(walkers, Problem.Space, new LikelihoodSupply(_ => Gaussian()), coordinator));
        coordinator.Tell(new Join("pool", walkers, pool));
        return pool;
    }

    private TestProbe JoinProbe(IActorRef coordinator, string name)
    {
        var node = CreateTestProbe();
        coordinator.Tell(new Join(name, 1, node));
        return node;
    }

    private CampaignView GetView(IActorRef coordinator)
    {
        coordinator.Tell(new GetView(), TestActor);
        return ExpectMsg<CampaignView>();
    }
}
