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
internal sealed class WorkerAttempt(StartAttempt start, ActorSystem system) : IDisposable
{
    private const int Coordinator = 0;

    private readonly ICanTell[] _members = Connect(start, system);
    private readonly int _regions = start.Owners.Count(owner => owner == start.Member);
    private readonly ImmutableArray<RegionPlan>.Builder _plans = ImmutableArray.CreateBuilder<RegionPlan>();
    private readonly BusyTimeMeter _busy = new();
    private readonly Stopwatch _running = new();
    private readonly TimeSpan _cpuAtCreation = Environment.CpuUsage.TotalTime;
    private TimeSpan? _cpuAtFirstWindow;

    public int Attempt => start.Attempt;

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
                Channel.Counts,
                _busy.IsBusy,
                WaitingShare,
                SetupCpuSeconds: (cpuAfterSetup - _cpuAtCreation).TotalSeconds,
                CpuSeconds: (cpu - cpuAfterSetup).TotalSeconds,
                RunClock.PeakMib(),
                Channel.LargestBatch
            );
        }
    }

    private ChunkedChannel Channel => field ??= new(start.Attempt, start.Member, _members);

    private double WaitingShare =>
        _running.Elapsed > TimeSpan.Zero ? Math.Max(0, 1 - (_busy.Total / (_running.Elapsed * _regions))) : 0;

    /// <summary>Whether the sender is one of this attempt's regions, and not one of an abandoned attempt.</summary>
    public bool Owns(IActorRef sender) =>
        RegionHost is not null && (sender.Equals(RegionHost) || sender.Path.Parent?.Equals(RegionHost.Path) == true);

    public void SendToCoordinator(RegionReport report) => Channel.Send(Coordinator, report);

    public void Receive(Chunk chunk, IActorContext worker)
    {
        switch (Channel.Receive(chunk))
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

    public void Dispose()
    {
        foreach (DirectLink link in _members.OfType<DirectLink>())
            link.Dispose();
    }

    /// <summary>Regions form a line, so a worker sends only to the coordinator and to two neighbours.</summary>
    private static ICanTell[] Connect(StartAttempt start, ActorSystem system)
    {
        ICanTell[] members = [.. start.Members.Select(_ => ActorRefs.Nobody)];
        members[Coordinator] = ClusterSystem.ResolvePeer(
            system,
            start.Members[Coordinator],
            ClusterSystem.CoordinatorRole
        );
        IEnumerable<int> neighbours = start
            .Owners.Zip(start.Owners.Skip(1))
            .Where(pair => (pair.First == start.Member) != (pair.Second == start.Member))
            .Select(pair => pair.First == start.Member ? pair.Second : pair.First);
        foreach (int neighbour in neighbours.Distinct())
            members[neighbour] = new DirectLink(ClusterSystem.OpenDirect(system, start.Members[neighbour]));
        return members;
    }

    private void RequireKey(string what)
    {
        if (!ClusterSystem.HasKey(system))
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
        string machine = start.Members[start.Member].Host;
        var environment = new RegionEnvironment(
            batch => Channel.Send(start.Owners[batch.Region], batch),
            MaySpin: start.Owners.Count(owner => start.Members[owner].Host == machine) <= Environment.ProcessorCount,
            _busy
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
