using System.Collections.Immutable;
using Akka.Actor;
using Emulator.Nodes.Actors.FastPath;
using Emulator.Nodes.Api;
using Emulator.Nodes.External;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Regions;
using Emulator.Nodes.Sensors;

namespace Emulator.Nodes.Actors;

/// <summary>Runs a region's sensors through one window at a time.</summary>
internal sealed class RegionRunner : IDisposable
{
    /// <summary>A window with fewer steps is over too soon to hide any of a batch's journey.</summary>
    private const int MinStepsForBorderFirst = 64;

    private readonly RegionState _region;
    private readonly SensorStep _step;
    private readonly RegionSensors _sensors;
    private RoundRunner? _rounds;
    private int _stepped;
    private bool _wantsSamples;
    private int? _sourceSlot;
    private Dictionary<SensorId, int>? _slots;

    public RegionRunner(RegionPlan plan)
    {
        _region = new RegionState(plan);
        _step = new SensorStep(_region);
        _sensors = new RegionSensors(_step, plan);
        CacheLinePadding = new byte[256];
    }

    /// <summary>
    /// Prevents false sharing between this region's step and the next region's objects, which another thread writes.
    /// </summary>
    public byte[] CacheLinePadding { get; }

    public bool HasAllSensors => _sensors.IsComplete;

    public RegionState State => _region;

    public SimTime? FirstFailure => _region.Report.FirstFailure;

    public bool IsTraceFull => _region.Tracer?.IsFull == true;

    /// <summary>The step that is running, and what to report if it never ends. Any thread may read it.</summary>
    public (long SequenceNumber, HandlerTimedOut Report)? RunningStep =>
        _step.Running is { } step
            ? (step, new HandlerTimedOut(_region.Plan.Region, _region.Plan.Sensors[_step.Slot].Id, _step.Start))
        : _rounds?.Abandoned is { } sensor ? (-1, new HandlerTimedOut(_region.Plan.Region, sensor.Id, _step.Start))
        : null;

    /// <summary>Starts the protocol's command, if it is one.</summary>
    public void StartCommand()
    {
        if (_region.Config.Protocol is not CommandSettings settings)
            return;
        _region.Command = new CommandSession(_region.Config.Seed, settings);
        _rounds = new RoundRunner(_region.Command, _step, _sensors);
    }

    public void Dispose() => _region.Command?.Dispose();

    /// <summary>
    /// Fills the next slots. Each sensor is completed before the next begins, so that its objects are adjacent in
    /// memory.
    /// </summary>
    public void AddSensors(int maxCount, Func<IActorRef> spawn)
    {
        _step.Kind = SensorStepKind.Create;

        using InlineDispatcher.Scope _ = InlineDispatcher.OnThisThread();
        for (int i = 0; i < maxCount && !_sensors.IsComplete; i++)
        {
            int slot = _sensors.Count;
            _sensors.Add(spawn());
            _region.Inboxes.Wake(slot);
            if (_region.Plan.Sensors[slot].Id == _region.Config.Source)
                _sourceSlot = slot;
        }
    }

    /// <summary>
    /// A window is no longer than the lookahead, so no frame is both sent and received in it, and sensors can run in
    /// any order. Returns true if it has run those whose frames leave the region, ahead of the others.
    /// </summary>
    public bool BeginWindow(SimTime start, SimTime end, Advance? command, bool isBorderFirst)
    {
        Inboxes inboxes = _region.Inboxes;
        _step.Start = start;
        _step.End = end;
        _step.Command = command;
        _region.TracesCopies = _region.Tracer?.WantsCopies(start, end) == true;
        if (command is not null)
            Prepare(command);
        _region.Wakeups.Wake(start, end, inboxes);
        Deliver(_region.Medium.TakeArrivals(end), start);
        _stepped = 0;

        // With a command, two passes would take twice the rounds.
        if (!isBorderFirst || _rounds is not null || inboxes.Active.Length < MinStepsForBorderFirst)
            return false;
        _stepped = inboxes.MoveBorderToFront(_region.Medium.Links.Crossings.AsSpan());
        Run(inboxes.Active[.._stepped]);
        return true;
    }

    /// <summary>The copies of a window that has begun: all, and those that come before its batches.</summary>
    public (int All, int Border) CountCopies()
    {
        Inboxes inboxes = _region.Inboxes;
        int[] copies = Array.ConvertAll(inboxes.Active.ToArray(), slot => inboxes.CopiesFor(slot).Length);
        return (copies.Sum(), copies.Length < MinStepsForBorderFirst ? copies.Sum() : copies[.._stepped].Sum());
    }

    public void FinishWindow()
    {
        if (!_region.Report.HasLostCommand)
            Run(_region.Inboxes.Active[_stepped..]);
        _region.Inboxes.Clear();
    }

    public void UpdateLinks(RegionLinks links) => _region.Medium.UpdateLinks(links);

    public HorizonReport TakeReport(SimTime reached)
    {
        _step.End = reached; // The final state includes idling up to this time.
        if (_wantsSamples && _region.Plan.Costs.Any(costs => costs.IdleRate + costs.SleepRate > 0))
            StepAllSensors(SensorStepKind.Sample);
        SampleTable? samples = _wantsSamples ? _region.Samples : null;
        return _region.Report.TakeReport(_region.Plan.Region, reached, _region.Tracer?.Take(), samples);
    }

    public TraceReport TakeTrace(SimTime complete, bool isFull) =>
        new(_region.Plan.Region, complete, _region.Tracer!.Take(), isFull);

    public FinalStateReport CollectFinalState()
    {
        StepAllSensors(SensorStepKind.ReportFinalState);
        double commandCpuS = _region.Command?.Channel.CpuTime.TotalSeconds ?? 0;

        // The command ends now, so that its last output reaches the log before the run's process exits.
        Dispose();
        return _region.Report.TakeFinalStates(_region.Plan.Region) with { CommandCpuS = commandCpuS };
    }

    private void Deliver(Arrivals arrivals, SimTime windowStart)
    {
        if (_region.PhyConfig.Sinr is not null)
            _region.Phy.LogWeakSignals(arrivals, windowStart);
        if (_region.IdleReceivers is { } idle)
            _region.Inboxes.Fill(arrivals.Buffer, idle.Receive(arrivals, _region));
        else
            _region.Inboxes.Fill(arrivals);
    }

    private void Run(ReadOnlySpan<int> active)
    {
        if (_rounds is not null)
        {
            _rounds.RunWindow(active);
            return;
        }

        _step.Kind = SensorStepKind.Run;
        _sensors.StepEach(active);
    }

    private void StepAllSensors(SensorStepKind kind)
    {
        _step.Kind = kind;
        _sensors.StepAll();
    }

    private void Prepare(Advance command)
    {
        _region.Conditions = command.Conditions;
        _wantsSamples = command.WantsSamples;
        if (command.Inject is { } broadcast && !_region.Config.Collects)
        {
            _step.LatestBroadcast = broadcast.Number;
            _region.Samples.OnInjection();
            _region.Report.Inject(broadcast.Number, command.Origin ?? _region.Config.Source, command.From);
            if ((command.Origin is { } origin ? SlotOf(origin) : _sourceSlot) is { } slot)
                _region.Inboxes.Wake(slot);
        }

        if (!command.Faults.IsEmpty || _region.Faults.Count > 0)
            _region.Faults = WakeFor(command.Faults, fault => fault.Sensor);
        if (_region.Config.Collects)
            _region.Readings = WakeFor(command.Readings ?? [], reading => reading.Origin);
    }

    /// <summary>Wakes this region's sensors that the items concern, and returns their items by slot.</summary>
    private ILookup<int, T> WakeFor<T>(ImmutableArray<T> items, Func<T, SensorId> sensorOf)
    {
        ILookup<int, T> bySlot = items
            .Where(item => SlotOf(sensorOf(item)) is not null)
            .ToLookup(item => SlotOf(sensorOf(item))!.Value);
        foreach (IGrouping<int, T> group in bySlot)
            _region.Inboxes.Wake(group.Key);
        return bySlot;
    }

    private int? SlotOf(SensorId id)
    {
        _slots ??= _region.Plan.Sensors.Index().ToDictionary(sensor => sensor.Item.Id, sensor => sensor.Index);
        return _slots.TryGetValue(id, out int slot) ? slot : null;
    }
}
