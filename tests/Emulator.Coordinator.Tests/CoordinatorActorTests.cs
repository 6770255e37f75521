using Akka.Actor;
using Akka.TestKit.TestActors;
using Akka.TestKit.Xunit2;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Tests;

/// <summary>The test plays the placement and its regions.</summary>
public class CoordinatorActorTests() : TestKit("akka.test.single-expect-default = 60s")
{
    private readonly TaskCompletionSource<RunResult> _outcome = new();

    [Fact]
    public async Task It_grants_one_horizon_after_another_and_lets_the_last_broadcast_have_its_deadline()
    {
        IActorRef coordinator = Start();

        Assert.Equal(new Advance(Seconds(0), Seconds(10), null, default, []), ReachNextHorizon(coordinator));
        Assert.Equal(
            new Advance(Seconds(10), Seconds(20), new Broadcast(1), default, []),
            ReachNextHorizon(coordinator)
        );
        Assert.Equal(
            new Advance(Seconds(20), Seconds(60) + new SimTime(1), null, default, []),
            ReachNextHorizon(coordinator)
        );
        ReportFinalState(coordinator, left: 1000);

        Assert.Equal(Ending.Broadcasts, (await _outcome.Task).Ended);
    }

    [Fact]
    public async Task A_ledger_that_does_not_balance_gives_no_result()
    {
        IActorRef coordinator = Start();
        for (int step = 0; step < 3; step++)
            ReachNextHorizon(coordinator);

        ReportFinalState(coordinator, left: 999);

        Assert.Contains(
            "does not balance",
            (await Assert.ThrowsAsync<InvalidOperationException>(() => _outcome.Task)).Message
        );
    }

    [Fact]
    public async Task An_interrupt_halts_regions_that_are_slow_to_reach_their_horizon()
    {
        IActorRef coordinator = Start();
        ExpectMsg<Advance>();

        coordinator.Tell(new CoordinatorActor.Interrupt());
        ExpectMsg<Halt>();
        coordinator.Tell(new RegionPaused(0, Seconds(3), Failure: null));
        coordinator.Tell(new RegionPaused(1, Seconds(2), Failure: null));
        Assert.Equal(Seconds(3), ExpectMsg<StopAt>().Time);
        Report(coordinator, Seconds(3));
        ReportFinalState(coordinator, left: 1000);

        Assert.Equal((Ending.Interrupted, 3m), ((await _outcome.Task).Ended, (await _outcome.Task).VirtualTimeS));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public async Task New_regions_go_through_the_same_horizons_and_must_arrive_at_the_same_digest(ulong digest)
    {
        IActorRef coordinator = Start();
        Advance[] before = [ReachNextHorizon(coordinator), ReachNextHorizon(coordinator), ExpectMsg<Advance>()];

        coordinator.Tell(new RegionsLost());
        Place(coordinator, attempt: 2);
        Assert.Equal((before[0], before[1]), (ReachNextHorizon(coordinator), ReachNextHorizon(coordinator, digest)));

        if (digest != 0)
        {
            Assert.Contains(
                "not deterministic",
                (await Assert.ThrowsAsync<InvalidOperationException>(() => _outcome.Task)).Message
            );
            return;
        }

        Assert.Equal(before[2], ReachNextHorizon(coordinator));
        ReportFinalState(coordinator, left: 1000);
        Assert.Equal((1, 1), ((await _outcome.Task).Broadcasts.Sent, (await _outcome.Task).Execution.Recoveries));
    }

    private static SimTime Seconds(int seconds) => SimTime.FromSeconds(seconds);

    private static void Report(IActorRef coordinator, SimTime reached, ulong digest = 0)
    {
        foreach (int region in (int[])[1, 0])
        {
            coordinator.Tell(new HorizonReport(region, reached, digest, [], 0, 0, [], 0, [], [], [], [], null, null));
        }
    }

    private IActorRef Start()
    {
        RunSetup setup = Lab.Setup(new Scenario { Traffic = new() { Broadcasts = 1 } }, Lab.Line(2), 1);
        IActorRef coordinator = Sys.ActorOf(
            Props.Create<CoordinatorActor>(
                new RunState(setup, new RunObserver()),
                new RunHost(ForwardActor.Props(TestActor)),
                _outcome
            )
        );
        Place(coordinator, attempt: 1);
        return coordinator;
    }

    private void Place(IActorRef coordinator, int attempt)
    {
        coordinator.Tell(new Capacity(2, attempt));
        Assert.Equal([1, 1], ExpectMsg<Place>().Plans.Select(plan => plan.Sensors.Length));
        coordinator.Tell(new RegionReady(0));
        coordinator.Tell(new RegionReady(1));
    }

    private Advance ReachNextHorizon(IActorRef coordinator, ulong digest = 0)
    {
        Advance advance = ExpectMsg<Advance>();
        Report(coordinator, advance.Until, digest);
        return advance;
    }

    private void ReportFinalState(IActorRef coordinator, decimal left)
    {
        ExpectMsg<CollectFinalState>();
        coordinator.Tell(new FinalStateReport(0, 0, [new SensorFinalState(new SensorId(0), Energy.Zero, 0, 0)]));
        coordinator.Tell(
            new FinalStateReport(
                1,
                0,
                [new SensorFinalState(new SensorId(1), new EnergySettings().ToEnergy(left), 0, 0)]
            )
        );
    }
}
