using System.Collections.Immutable;
using System.Diagnostics;
using System.Text;
using Akka.Actor;
using Emulator.Coordinator.Runs;
using Emulator.Host.Cluster.Messaging;
using Emulator.Host.Cluster.Transport;
using Emulator.Host.Files;
using Emulator.Host.Plugins;
using Emulator.Host.Plugins.External;
using Emulator.Nodes.Actors;
using Emulator.Nodes.External;
using Emulator.Nodes.Messages;
using Serilog;

namespace Emulator.Host.Cluster.Runs;

/// <summary>A worker's side of one attempt at a run: its regions and its channel to the other members.</summary>
internal sealed class WorkerAttempt : IDisposable
{
    private const int Coordinator = 0;

    private readonly StartAttempt _start;
    private readonly ActorSystem _system;
    private readonly ChunkedChannel _channel;
    private readonly NeighbourLinks _neighbours;
    private readonly int _regions;
    private readonly ImmutableArray<RegionPlan>.Builder _plans = ImmutableArray.CreateBuilder<RegionPlan>();
    private readonly BusyTimeMeter _busy = new();
    private readonly Stopwatch _running = new();
    private readonly TimeSpan _cpuAtCreation = Environment.CpuUsage.TotalTime;
    private TimeSpan? _cpuAtFirstWindow;

    public WorkerAttempt(StartAttempt start, ActorSystem system)
    {
        _start = start;
        _system = system;
        _regions = start.Owners.Count(owner => owner == start.Member);
        ICanTell[] members = [.. start.Members.Select(_ => ActorRefs.Nobody)];
        members[Coordinator] = ClusterSystem.ResolvePeer(
            system,
            start.Members[Coordinator],
            ClusterSystem.CoordinatorRole
        );
        _channel = new ChunkedChannel(start.Attempt, start.Member, members);
        _neighbours = new NeighbourLinks(start, system, () =>
            new DirectLink(_channel.Receive, batch => RegionHost?.Tell(batch, ActorRefs.NoSender))
        );
        foreach ((int member, DirectLink link) in _neighbours.ByMember)
            members[member] = link;
    }

    public int Attempt => _start.Attempt;

    /// <summary>The parent actor of the regions, or null until all their plans have arrived.</summary>
    public IActorRef? RegionHost { get; private set; }

    public WorkerProgress Progress
    {
        get
        {
            TimeSpan cpu = Environment.CpuUsage.TotalTime;
            TimeSpan cpuAfterSetup = _cpuAtFirstWindow ?? cpu;
            return new WorkerProgress(
                Attempt,
                _channel.Counts,
                _busy.IsBusy,
                WaitingShare,
                SetupCpuSeconds: (cpuAfterSetup - _cpuAtCreation).TotalSeconds,
                CpuSeconds: (cpu - cpuAfterSetup).TotalSeconds,
                RunClock.PeakMib(),
                _channel.LargestBatch
            );
        }
    }

    private double WaitingShare =>
        _running.Elapsed > TimeSpan.Zero ? Math.Max(0, 1 - (_busy.Total / (_running.Elapsed * _regions))) : 0;

    /// <summary>Whether the sender is one of this attempt's regions, and not one of an abandoned attempt.</summary>
    public bool Owns(IActorRef sender) =>
        RegionHost is not null && (sender.Equals(RegionHost) || sender.Path.Parent?.Equals(RegionHost.Path) == true);

    public void SendToCoordinator(RegionReport report) => _channel.Send(Coordinator, report);

    public void Receive(Chunk chunk, IActorContext worker)
    {
        switch (_channel.Receive(chunk))
        {
            case ProtocolAssembly assembly:
                RequireKey("assembly");
                ProtocolLibrary.Load(new InputFile("the coordinator's protocol", [.. assembly.Assembly]));
                break;
            case CommandPackage(var archive, var description):
                RequireKey("command");
                LoadedCommand.FromArchive(archive, CommandDescription.Parse(Encoding.UTF8.GetBytes(description)));
                break;
            case RegionPlan plan:
                _plans.Add(plan);
                if (_plans.Count == _regions)
                    StartRegions(_plans.DrainToImmutable(), worker);
                break;
            case { } message:
                UpdateClock(message);
                RegionHost!.Tell(message);
                break;
        }
    }

    public void Dispose() => _neighbours.Dispose();

    private void RequireKey(string what)
    {
        if (!ClusterSystem.HasKey(_system))
        {
            throw new ClusterException(
                $"the coordinator sent a protocol's {what}, and a worker loads none under --insecure."
            );
        }
    }

    private void StartRegions(ImmutableArray<RegionPlan> plans, IActorContext worker)
    {
        Log.Information(
            "Holding {Sensors:N0} sensors in {Regions} of the run's {All} regions, on the {Dispatcher} dispatcher",
            plans.Sum(plan => plan.Sensors.Length),
            plans.Length,
            plans[0].Regions,
            plans[0].Dispatcher
        );
        string machine = _start.Members[_start.Member].Host;
        bool maySpin =
            _start.Owners.Count(owner => _start.Members[owner].Host == machine) <= Environment.ProcessorCount;

        // A region that sleeps on its links would not notice a batch from another region of this process.
        var environment = new RegionEnvironment(
            batch => _channel.Send(_start.Owners[batch.Region], batch),
            maySpin,
            _busy,
            maySpin || _regions == 1 ? _neighbours.PollerFor : null
        );
        Props host = RegionHostActor.Props(plans, worker.Self, environment);
        RegionHost = worker.ActorOf(host.WithDispatcher(CallerDispatcher.DispatcherId), $"attempt-{Attempt}");
    }

    private void UpdateClock(object message)
    {
        if (message is Advance && !_running.IsRunning)
        {
            _cpuAtFirstWindow = Environment.CpuUsage.TotalTime;
            _running.Start();
        }
        else if (message is CollectFinalState)
        {
            _running.Stop();
        }
    }
}
