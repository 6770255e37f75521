using Akka.Actor;
using Akka.TestKit.Xunit2;
using Emulator.Coordinator.Runs;
using Emulator.Host.Cluster;
using Emulator.Host.Cluster.Membership;
using Emulator.Host.Cluster.Messaging;
using Emulator.Host.Cluster.Runs;

namespace Emulator.Host.Tests.Cluster;

/// <summary>Plays workers' reports to a placement, so that the CPU times are known.</summary>
public class RecoveryCostTests() : TestKit("akka.test.single-expect-default = 60s")
{
    [Fact]
    public void The_cpu_time_of_a_run_includes_abandoned_attempts_and_every_setup_after_the_first_window()
    {
        var requirements = new WorkerRequirements(Workers: 1, AreLocal: false, Threads: 1, TimeSpan.Zero);
        IActorRef placement = ChildActorOf(Props.Create<ClusterPlacement>(ActorRefs.Nobody, requirements, 10, 40));

        Usage[] usages =
        [
            Lose(placement, attempt: 1, setupCpuS: 1, runCpuS: 0),
            Lose(placement, attempt: 2, setupCpuS: 2, runCpuS: 100),
            Lose(placement, attempt: 3, setupCpuS: 4, runCpuS: 0),
            Lose(placement, attempt: 4, setupCpuS: 8, runCpuS: 200),
        ];

        // A clock that was never started adds no time of its own.
        Assert.Equal([0, 100, 104, 312], usages.Select(usage => new RunClock().Read(threads: 1, usage).RunCpuS));
    }

    private Usage Lose(IActorRef placement, int attempt, double setupCpuS, double runCpuS)
    {
        var worker = new WorkerStatus(
            new WorkerId(new HostPort("127.0.0.1", attempt), attempt, attempt),
            1,
            null,
            null
        );
        for (int tick = 0; tick <= ClusterPlacement.SettlingTicks; tick++)
            placement.Tell(new MembershipActor.ReadyWorkers([worker]));
        ExpectMsg(new Capacity(1, attempt));
        var progress = new WorkerProgress
        {
            Attempt = attempt,
            SetupCpuSeconds = setupCpuS,
            CpuSeconds = runCpuS,
        };
        placement.Tell(worker with { Progress = progress });
        placement.Tell(new MembershipActor.WorkerLost(worker.Worker));
        var usage = ExpectMsg<Usage>();
        ExpectMsg<RegionsLost>();
        return usage;
    }
}
