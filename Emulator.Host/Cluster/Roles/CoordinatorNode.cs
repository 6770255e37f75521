using Akka.Actor;
using Emulator.Host.Cluster.Membership;
using Emulator.Host.Cluster.Runs;
using Emulator.Host.Cluster.Sweeps;
using Emulator.Host.Sweeps;
using Serilog;

namespace Emulator.Host.Cluster.Roles;

/// <summary>Runs this process as the coordinator of a cluster, along with any local workers that it starts.</summary>
internal sealed class CoordinatorNode : IAsyncDisposable
{
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(3);

    private readonly NodeSettings _settings;
    private readonly WorkerRequirements _requirements;
    private readonly IActorRef _membership;
    private readonly LocalWorkerProcesses _localWorkers = new();

    public CoordinatorNode(NodeSettings settings, WorkerRequirements requirements)
    {
        _settings = settings;
        _requirements = requirements;
        System = ClusterSystem.Create(ClusterSystem.CoordinatorRole, settings);
        _membership = System.ActorOf(
            Props.Create<MembershipActor>(settings.FailureTicks),
            ClusterSystem.CoordinatorRole
        );
    }

    public ActorSystem System { get; }

    /// <summary>Starts or invites the workers, and returns the placement that puts a run's regions on them.</summary>
    public Props CreatePlacement(int sensors)
    {
        StartOrInviteWorkers();
        return Props.Create<ClusterPlacement>(_membership, _requirements, sensors, _settings.FailureTicks);
    }

    /// <summary>Starts or invites the workers, and runs a sweep's tasks on them.</summary>
    public async Task SweepAsync(SweepWork work, CancellationToken interrupt)
    {
        var outcome = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        IActorRef scheduler = System.ActorOf(
            Props.Create<SweepSchedulerActor>(_membership, _requirements, work, _settings.FailureTicks, outcome)
        );
        StartOrInviteWorkers();
        using (interrupt.Register(() => scheduler.Tell(new SweepSchedulerActor.Interrupt())))
            await outcome.Task;
    }

    public async ValueTask DisposeAsync()
    {
        // Workers are released first, so that their exit is not reported as a loss.
        await Task.WhenAny(_membership.Ask(new MembershipActor.ReleaseWorkers(), StopTimeout));
        _localWorkers.Dispose();
        if (!_requirements.AreLocal)
            await ClusterSystem.StopAsync(System, StopTimeout);
    }

    private void StartOrInviteWorkers()
    {
        HostPort address = ClusterSystem.AddressOf(System);
        if (!_requirements.AreLocal)
        {
            Log.Information(
                "Waiting for {Workers} to join. Start each with: wsnemu worker --join {Address} {Security}",
                _requirements.Workers == 1 ? "a worker" : $"{_requirements.Workers} workers",
                address,
                _settings.Key is null ? "--insecure" : "--key FILE"
            );
            return;
        }

        for (int i = 0; i < _requirements.Workers; i++)
            _localWorkers.Start(address, _settings, () => _membership.Tell(new MembershipActor.WorkerProcessExited()));
    }
}
