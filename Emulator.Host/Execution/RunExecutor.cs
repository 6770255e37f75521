using Akka.Actor;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Timelines;
using Emulator.Host.Cluster.Messaging;
using Emulator.Host.Cluster.Roles;
using Emulator.Host.Formats;
using Emulator.Host.Hosting;
using Emulator.Host.Sweeps;
using Emulator.Host.Sweeps.Processes;
using Emulator.Host.Terminal;

namespace Emulator.Host.Execution;

/// <summary>Executes a run or a sweep, either on this machine or on a cluster that this process coordinates.</summary>
internal sealed class RunExecutor : IAsyncDisposable
{
    private readonly CoordinatorNode? _cluster;
    private readonly int? _threads;
    private Task<ActorSystem>? _localSystem;

    public RunExecutor(int? threads) => _threads = threads;

    public RunExecutor(CoordinatorNode cluster) => _cluster = cluster;

    /// <summary>Starts on what a run on this machine needs, so that it overlaps the reading of the scenario.</summary>
    public void PrepareLocalRun()
    {
        if (_localSystem is not null)
            return;
        _localSystem = Task.Factory.StartNew(() => ActorSystems.CreateLocal(), TaskCreationOptions.LongRunning);
        WarmUp.Begin(regions: _threads > 1 ? 2 : 1);
    }

    public async Task<RunResult> RunAsync(
        RunSetup setup,
        RunObserver observer,
        RunClock clock,
        CancellationToken interrupt
    )
    {
        if (_cluster is null)
            PrepareLocalRun();
        else
            WarmUp.Begin(regions: 1, ClusterCodecs.Prepare);
        int sensors = setup.Network.Participants;
        new Thread(PrepareOutput) { IsBackground = true }.Start();
        Props placement = _cluster?.CreatePlacement(sensors)
            ?? LocalPlacement.Props(_threads ?? Emulation.ThreadsFor(sensors, Environment.ProcessorCount));
        var emulation = new Emulation(_cluster?.System ?? await _localSystem!);
        return await ProgressBar.ShowDuring(show =>
        {
            var host = new RunHost(placement)
            {
                Observer = observer,
                Clock = clock,
                Progress = progress => Show(progress, setup.Scenario.Traffic, show),
            };
            return emulation.RunAsync(setup, host, interrupt);
        });
    }

    /// <summary>Executes a sweep's tasks in parallel, each on one thread.</summary>
    public async Task SweepAsync(SweepWork work, CancellationToken interrupt)
    {
        if (_cluster is not null)
        {
            await _cluster.SweepAsync(work, interrupt);
            return;
        }

        using var pool = new RunnerPool(loadsCode: true);
        work.Begin();
        await Parallel.ForEachAsync(
            work.Tasks,
            new ParallelOptions
            {
                MaxDegreeOfParallelism = _threads ?? Environment.ProcessorCount,
                CancellationToken = interrupt,
            },
            async (task, stop) => work.Finish(task.Number, await pool.RunAsync(task, stop))
        );
    }

    public ValueTask DisposeAsync() => _cluster?.DisposeAsync() ?? ValueTask.CompletedTask;

    /// <summary>Building the JSON serializers is a large part of a short run.</summary>
    private static void PrepareOutput()
    {
        JsonText.Prepare<EventRow>(isLine: true);
        JsonText.Prepare<BackboneRow>(isLine: true);
        JsonText.Prepare<RunResult>(isLine: false);
        JsonText.Prepare<Timeline>(isLine: true);
    }

    /// <summary>
    /// The length of a lifetime run is unknown, so the share of energy spent stands in for its progress.
    /// </summary>
    private static void Show(RunProgress progress, TrafficSettings traffic, Action<double, string> show)
    {
        double share = (double)progress.Broadcasts / Math.Max(1, traffic.MaxBroadcasts);
        if (traffic.Until != Until.Broadcasts)
            share = Math.Max(share, progress.ShareOfEnergySpent);
        string backbone = progress.Builds > 0 ? $", backbone {progress.Builds:N0}" : "";
        string run = progress.IsTwin ? "without faults: " : "";
        show(share, $"{run}broadcast {progress.Broadcasts:N0}, {progress.Alive:N0} alive{backbone}");
    }
}
