using System.Collections.Immutable;
using Akka.Actor;
using Emulator.Nodes.Actors.FastPath;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Regions;
using Emulator.Nodes.Sensors;

namespace Emulator.Nodes.Actors;

/// <summary>Runs a region's sensors through one window at a time.</summary>
internal sealed class RegionRunner
{
    /// <summary>
    /// Regions that made sensors at the same time would interleave them in memory, and fight over cache lines for the
    /// whole run.
    /// </summary>
    private static readonly Lock Assembling = new();

    private readonly RegionState _region;
    private readonly SensorStep _step;
    private readonly IActorRef[] _sensors;
    private int _spawned;
    private bool _mustLook;
    private int? _sourceSlot;
    private Dictionary<SensorId, int>? _slots;

    public RegionRunner(RegionPlan plan)
    {
        _region = new RegionState(plan);
        _step = new SensorStep(_region);
        _sensors = new IActorRef[plan.Sensors.Length];
        Margin = new byte[256];
    }

    /// <summary>
    /// Lies in memory between this region's turn and the next region, whose threads would otherwise share a cache line.
    /// </summary>
    public byte[] Margin { get; }

    public bool HasAllSensors => _spawned == _sensors.Length;

    public bool HasFailure => _region.Report.HasFailure;

    /// <summary>The turn that is under way, and what to report if it never ends. Any thread may ask.</summary>
    public (long Turn, HandlerTimedOut Report)? Running =>
        _step.Running is { } step
            ? (step, new HandlerTimedOut(_region.Plan.Region, _region.Plan.Sensors[_step.Slot].Id, _step.Start))
            : null;

    public SimTime NextEvent() => SimTime.Min(_region.Medium.NextArrival, _region.Wakeups.Next);

    /// <summary>
    /// Fills the next slots. Each sensor is built whole before the next, so that its parts lie together in memory.
    /// </summary>
    public void AddSensors(int most, Func<IActorRef> spawn)
    {
        _step.Kind = SensorStepKind.Create;
        using Lock.Scope alone = (_region.Plan.Regions > 1 ? Assembling : new Lock()).EnterScope();
        using InlineDispatcher.Scope _ = InlineDispatcher.OnThisThread();
        for (int end = Math.Min(_spawned + most, _sensors.Length); _spawned < end; _spawned++)
        {
            _step.RunOn(_sensors[_spawned] = spawn(), _spawned);
            _region.Inboxes.Wake(_spawned);
            if (_region.Plan.Sensors[_spawned].Id == _region.Config.Source)
                _sourceSlot = _spawned;
        }
    }

    /// <summary>
    /// A window is no longer than a hop, so nothing sent in it is heard in it, and turns can go in any order.
    /// </summary>
    public void RunWindow(SimTime start, SimTime end, Advance? command)
    {
        Inboxes inboxes = _region.Inboxes;
        _step.Kind = SensorStepKind.Run;
        _step.Start = start;
        _step.End = end;
        _step.Command = command;
        if (command is not null)
            Prepare(command);
        _region.Wakeups.WakeBefore(end, inboxes);
        _region.Medium.Deliver(end, inboxes);
        ReadOnlySpan<int> active = inboxes.Active;
        for (int i = 0; i < active.Length; i++)
        {
            if (i + Prefetch.Distance < active.Length)
                Prefetch.Sensor(_sensors[active[i + Prefetch.Distance]]);
            _step.RunOn(_sensors[active[i]], active[i]);
        }

        inboxes.Clear();
    }

    public ImmutableArray<Transmission> TakeOutgoing(int region) => _region.Medium.TakeOutgoing(region);

    public void AddIncoming(ImmutableArray<Transmission> batch) => _region.Medium.AddIncoming(batch);

    public void UpdateLinks(RegionLinks links) => _region.Medium.UpdateLinks(links);

    public HorizonReport TakeReport(SimTime reached)
    {
        _step.End = reached; // A census charges for idling up to here.
        if (_mustLook)
            StepAllSensors(SensorStepKind.Sample);
        return _region.Report.TakeReport(_region.Plan.Region, reached);
    }

    public FinalStateReport CollectFinalState()
    {
        StepAllSensors(SensorStepKind.ReportFinalState);
        return _region.Report.TakeFinalStates(_region.Plan.Region);
    }

    private void StepAllSensors(SensorStepKind purpose)
    {
        _step.Kind = purpose;
        for (int slot = 0; slot < _sensors.Length; slot++)
            _step.RunOn(_sensors[slot], slot);
    }

    private void Prepare(Advance command)
    {
        _region.Conditions = command.Conditions;
        _mustLook = command.WantsSamples;
        _step.LatestBroadcast = command.Inject?.Number ?? _step.LatestBroadcast;
        if (command.Inject is not null && _sourceSlot is { } source)
            _region.Inboxes.Wake(source);
        if (command.Faults.IsEmpty && _region.Faults.Count == 0)
            return;
        Dictionary<SensorId, int> slots = _slots ??= _region
            .Plan.Sensors.Index()
            .ToDictionary(sensor => sensor.Item.Id, sensor => sensor.Index);
        _region.Faults = command
            .Faults.Where(fault => slots.ContainsKey(fault.Sensor))
            .ToLookup(fault => slots[fault.Sensor]);
        foreach (IGrouping<int, SensorFault> faults in _region.Faults)
            _region.Inboxes.Wake(faults.Key);
    }
}
