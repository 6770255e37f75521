using System.Collections.Immutable;
using Akka.Actor;
using Emulator.Coordinator.Results;
using Emulator.Host.Cluster.Membership;
using Emulator.Host.Cluster.Messaging;
using Emulator.Host.Plugins;
using Emulator.Host.Plugins.External;
using Emulator.Nodes.External;
using Emulator.Nodes.Messages;
using Serilog;

namespace Emulator.Host.Cluster.Runs;

/// <summary>
/// The coordinator's side of one attempt at a run, on a fixed set of workers. The coordinator is member 0, and worker i
/// is member i + 1.
/// </summary>
internal sealed class ClusterAttempt
{
    private readonly List<WorkerId> _workers;
    private readonly IActorRef[] _members;
    private readonly ImmutableArray<int> _owners;
    private readonly WorkerProgress?[] _progress;
    private readonly int[] _sensors;
    private readonly ChunkedChannel _channel;
    private readonly LinkStallDetector _stallDetector;
    private readonly int _failureTicks;

    /// <param name="number">The attempt's number, counted from 1.</param>
    /// <param name="workers">The workers, and how many regions each is to hold.</param>
    /// <param name="system">The coordinator's actor system.</param>
    /// <param name="failureTicks">The failure timeout.</param>
    public ClusterAttempt(
        int number,
        IReadOnlyList<(WorkerId Id, int Regions)> workers,
        ActorSystem system,
        int failureTicks
    )
    {
        _workers = [.. workers.Select(worker => worker.Id)];
        _members =
        [
            ActorRefs.Nobody,
            .. _workers.Select(worker => ClusterSystem.ResolvePeer(system, worker.Address, ClusterSystem.WorkerRole)),
        ];
        _owners = [.. workers.SelectMany((worker, index) => Enumerable.Repeat(index + 1, worker.Regions))];
        _progress = new WorkerProgress?[workers.Count];
        _sensors = new int[workers.Count];
        _channel = new ChunkedChannel(number, 0, _members);
        _stallDetector = new LinkStallDetector(_members.Length, failureTicks);
        _failureTicks = failureTicks;
    }

    public int Number => _channel.Attempt;

    public int Regions => _owners.Length;

    /// <summary>
    /// Whether the regions have been sent out. Any command before that is left over from an earlier attempt.
    /// </summary>
    public bool IsPlaced { get; private set; }

    public IReadOnlyList<WorkerMetrics> Metrics => [.. Enumerable.Range(0, _workers.Count).Select(MetricsOf)];

    public double SetupCpuSeconds => _progress.Sum(progress => progress?.SetupCpuSeconds ?? 0);

    public double RunCpuSeconds => _progress.Sum(progress => progress?.CpuSeconds ?? 0);

    public bool Uses(WorkerId worker) => _workers.Contains(worker);

    public void Place(ImmutableArray<RegionPlan> plans, HostPort coordinator)
    {
        ImmutableArray<HostPort> addresses = [coordinator, .. _workers.Select(worker => worker.Address)];
        for (int member = 1; member < _members.Length; member++)
        {
            _members[member].Tell(new StartAttempt(Number, member, addresses, _owners));
            if (ProtocolLibrary.Of(plans[0].Config.Protocol.GetType()) is { } library)
                _channel.Send(member, new ProtocolAssembly(library.Bytes));
            if (plans[0].Config.Protocol is CommandSettings { Command: LoadedCommand command })
                _channel.Send(member, new CommandPackage(command.Archive, command.Description.Text));
        }

        foreach (RegionPlan plan in plans)
        {
            _sensors[_owners[plan.Region] - 1] += plan.Sensors.Length;
            _channel.Send(_owners[plan.Region], plan);
        }

        IsPlaced = true;
    }

    /// <summary>Sends new links to the one worker that needs them, and any other command to all workers.</summary>
    public void Send(RegionCommand command)
    {
        if (command is UpdateLinks update)
        {
            _channel.Send(_owners[update.Region], command);
            return;
        }

        for (int member = 1; member < _members.Length; member++)
            _channel.Send(member, command);
    }

    public RegionReport? Receive(Chunk chunk) => _channel.Receive(chunk) as RegionReport;

    public WorkerId? SenderOf(Chunk chunk) =>
        chunk.Attempt == Number && chunk.From >= 1 && chunk.From <= _workers.Count ? _workers[chunk.From - 1] : null;

    public void UpdateProgress(WorkerStatus status)
    {
        if (status.Progress?.Attempt == Number && _workers.IndexOf(status.Worker) is >= 0 and int index)
            _progress[index] = status.Progress;
    }

    /// <summary>
    /// Advances stall detection by one tick, and returns the eviction of a worker whose link has stalled.
    /// </summary>
    public MembershipActor.EvictWorker? Tick()
    {
        ChunkCounts?[] counts = [_channel.Counts, .. _progress.Select(progress => progress?.Counts)];
        if (_stallDetector.Tick(counts) is not var (from, to))
        {
            WarnOfSlowWorkers();
            return null;
        }

        int blamed = from == 0 ? to : from;
        string reason =
            $"a window has stalled: {DescribeMember(to)} waits for {DescribeMember(from)}, "
            + "whose messages do not arrive";
        return new MembershipActor.EvictWorker(_workers[blamed - 1], reason, _workers);
    }

    /// <summary>A slow worker is not evicted. It is named once in every three failure timeouts.</summary>
    private void WarnOfSlowWorkers()
    {
        int quietTicks = _stallDetector.QuietTicks;
        if (quietTicks == 0 || quietTicks % (3 * _failureTicks) != 0)
            return;
        foreach (WorkerId worker in _workers.Where((_, index) => _progress[index]?.IsBusy == true))
        {
            Log.Warning(
                "A window has waited {Seconds:N0} s for worker {Worker}, which is still computing it",
                (NodeSettings.TickInterval * quietTicks).TotalSeconds,
                worker
            );
        }
    }

    private WorkerMetrics MetricsOf(int index)
    {
        WorkerProgress progress = _progress[index].GetValueOrDefault();
        return new WorkerMetrics(
            _workers[index].Address.ToString(),
            _sensors[index],
            Threads: _owners.Count(owner => owner == index + 1),
            Math.Round(progress.WaitingShare, 4),
            Math.Round(progress.CpuSeconds, 4),
            progress.PeakMib,
            progress.LargestBatch
        );
    }

    private string DescribeMember(int member) => member == 0 ? "the coordinator" : $"worker {_workers[member - 1]}";
}
