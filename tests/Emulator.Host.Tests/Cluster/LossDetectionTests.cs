using Akka.Actor;
using Akka.TestKit.Xunit2;
using Emulator.Coordinator.Runs;
using Emulator.Host.Cluster;
using Emulator.Host.Cluster.Membership;
using Emulator.Host.Cluster.Messaging;
using Emulator.Host.Cluster.Runs;
using Emulator.Host.Commands.Options;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Host.Tests.Cluster;

/// <summary>The failures that are hard to time with real processes, played tick by tick.</summary>
public class LossDetectionTests() : TestKit("akka.test.single-expect-default = 60s")
{
    private static readonly WorkerStatus A = Status(1),
        B = Status(2);

    [Fact]
    public void After_a_lost_chunk_nothing_more_is_taken_and_the_stall_detector_names_the_link()
    {
        var sender = new ChunkedChannel(1, 0, [ActorRefs.Nobody, TestActor]);
        var receiver = new ChunkedChannel(1, 1, [ActorRefs.Nobody, ActorRefs.Nobody]);
        var report = new FinalStateReport(
            0,
            0,
            [.. Enumerable.Range(0, 40_000).Select(i => new SensorFinalState(new SensorId(i), new Energy(i), i, 0))]
        );
        sender.Send(1, report);
        Chunk[] chunks = [.. ReceiveN((int)sender.Counts.Sent[1]).Cast<Chunk>()];
        Assert.InRange(chunks.Length, 3, 9);
        Assert.Null(receiver.Receive(chunks[0] with { Attempt = 0 }));
        Assert.Equal<SensorFinalState>(
            report.Sensors,
            ((FinalStateReport)chunks.Select(receiver.Receive).ToList()[^1]!).Sensors
        );

        sender.Send(1, new Halt());
        sender.Send(1, new CollectFinalState());
        ExpectMsg<Chunk>();
        Assert.Null(receiver.Receive(ExpectMsg<Chunk>()));

        var detector = new LinkStallDetector(members: 2, failureTicks: 2);
        Assert.Equal(
            [null, null, null, null, null, (0, 1)],
            Enumerable.Range(0, 6).Select(_ => detector.Tick([sender.Counts, receiver.Counts]))
        );
    }

    [Fact]
    public void Every_command_and_report_can_cross_machines()
    {
        IEnumerable<Type> messages = typeof(RegionCommand)
            .Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(RegionCommand)) || type.IsSubclassOf(typeof(RegionReport)));
        Assert.Empty(messages.Except(ClusterCodecs.Payloads.Types));
    }

    [Fact]
    public void A_window_that_is_merely_long_is_no_stall()
    {
        var detector = new LinkStallDetector(members: 2, failureTicks: 2);
        Assert.All(Enumerable.Range(0, 99), _ =>
            Assert.Null(detector.Tick([new([0, 5], [0, 3]), new([3, 0], [5, 0])]))
        );
    }

    [Fact]
    public async Task Akka_keeps_a_silent_connection_for_longer_than_any_failure_timeout()
    {
        var settings = new NodeSettings(new HostPort("127.0.0.1", 0), null, null, NodeSettings.DefaultFailureTimeout);
        ActorSystem system = ClusterSystem.Create(ClusterSystem.WorkerRole, settings);
        var config = new Akka.Remote.AkkaProtocolSettings(system.Settings.Config).TransportFailureDetectorConfig;
        await system.Terminate();
        long nowMs = 1;
        var detector = new Akka.Remote.DeadlineFailureDetector(
            config.GetTimeSpan("acceptable-heartbeat-pause"),
            config.GetTimeSpan("heartbeat-interval"),
            () => nowMs
        );

        detector.HeartBeat();
        nowMs += 2 * CliOption.MaxDuration.Microseconds / 1000;

        Assert.True(detector.IsAvailable);
    }

    [Fact]
    public void A_silent_worker_is_given_up_for_good()
    {
        var registry = new WorkerRegistry(failureTicks: 2);
        registry.RecordStatus(A);

        Assert.Equal([null, null, A.Worker], Enumerable.Range(0, 3).Select(_ => registry.Tick()?.Worker));
        Assert.True(registry.Remove(A.Worker));
        Assert.False(registry.RecordStatus(A));
    }

    [Fact]
    public void Of_two_workers_that_report_each_other_unreachable_only_one_is_evicted()
    {
        var registry = new WorkerRegistry(failureTicks: 2);
        registry.MarkReachable(1, false);
        registry.MarkReachable(2, false);

        var lost = Enumerable
            .Range(0, 5)
            .Select(_ =>
                (registry.RecordStatus(A) | registry.RecordStatus(B))
                && registry.Tick() is { Worker: var worker }
                && registry.Remove(worker)
                    ? worker.Uid
                    : 0
            );

        Assert.Equal([0, 0, B.Worker.Uid, 0, 0], lost);
        Assert.False(registry.Admits(B.Worker.Address.Host));
    }

    [Fact]
    public void A_worker_on_a_partitioned_host_is_let_in_again_only_when_no_other_is_left()
    {
        var registry = new WorkerRegistry(failureTicks: 2);
        registry.RecordStatus(A);
        registry.MarkPartitioned(new WorkerId(new HostPort("behind", 1), 9, 9));
        Assert.Equal((false, true), (registry.Admits("behind"), registry.Admits("elsewhere")));

        registry.Remove(A.Worker);
        Assert.True(registry.Admits("behind"));
    }

    [Fact]
    public void Recoveries_are_capped_and_the_loss_of_a_spare_is_none()
    {
        IActorRef placement = ChildActorOf(
            Props.Create<ClusterPlacement>(ActorRefs.Nobody, new WorkerRequirements(1, false, 1, TimeSpan.Zero), 10, 4)
        );
        for (int attempt = 1; attempt <= ClusterPlacement.MaxRecoveries + 1; attempt++)
        {
            // Nothing starts while one of the workers is not answering.
            for (int tick = 0; tick < ClusterPlacement.SettlingTicks + 3; tick++)
                placement.Tell(new MembershipActor.ReadyWorkers([A, B], AreAllResponsive: false));
            placement.Tell(new MembershipActor.ReadyWorkers([A]));
            ExpectMsg(new Capacity(1, attempt));
            placement.Tell(new MembershipActor.WorkerLost(B.Worker));
            placement.Tell(new MembershipActor.WorkerLost(A.Worker));
            ExpectMsg<Usage>();
            ExpectMsg<RegionsLost>();
        }

        Assert.Contains("after 10 recoveries", ExpectMsg<PlacementFailed>().Reason);
    }

    [Fact]
    public void A_worker_that_restarts_is_not_counted_as_a_second_one()
    {
        IActorRef placement = ChildActorOf(
            Props.Create<ClusterPlacement>(ActorRefs.Nobody, new WorkerRequirements(2, false, 1, TimeSpan.Zero), 10, 4)
        );
        foreach (
            WorkerStatus[] ready in (WorkerStatus[][])
                [
                    [A],
                    [],
                    [B],
                    [B],
                    [B, Status(3)],
                ]
        )
        {
            placement.Tell(new MembershipActor.ReadyWorkers(ready));
        }

        ExpectMsg(new Capacity(2));
    }

    private static WorkerStatus Status(int uid) =>
        new(new WorkerId(new HostPort("127.0.0.1", uid), uid, uid), 1, null, null);
}
