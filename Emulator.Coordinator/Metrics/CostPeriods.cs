using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Metrics;

/// <summary>
/// Sums a run's control frames and missed deliveries over consecutive periods. A run and its fault-free twin use the
/// same periods, so that each period's difference can be charged to the faults that were open in it.
/// </summary>
/// <param name="starts">When the periods after the first begin, if that is known in advance.</param>
internal sealed class CostPeriods(IEnumerable<SimTime> starts)
{
    private readonly List<SimTime> _starts = [.. starts];
    private readonly List<Period> _periods = [new(), .. starts.Select(_ => new Period())];

    /// <summary>When the periods after the first begin. The first begins with the run.</summary>
    public IReadOnlyList<SimTime> Starts => _starts;

    /// <summary>
    /// One of several equal integer shares that add up to the amount. The first shares take the remainder.
    /// </summary>
    public static long Share(long amount, int shares, int index) =>
        (amount / shares) + (index < Math.Abs(amount % shares) ? Math.Sign(amount) : 0);

    public SimTime NextStartAfter(SimTime time) =>
        IndexAt(time) is var index && index < _starts.Count ? _starts[index] : SimTime.Never;

    /// <summary>
    /// From now on, costs are shared by these faults. The first faults also get what came before them.
    /// </summary>
    public void Assign(SimTime now, FaultId[] faults)
    {
        FaultId[] before = _periods[^1].Faults;
        if (before.Length > 0 && !before.SequenceEqual(faults))
        {
            _starts.Add(now);
            _periods.Add(new Period());
        }

        _periods[^1].Faults = faults;
    }

    public void AddControlFrames(SimTime time, long frames) => _periods[IndexAt(time)].ControlFrames += frames;

    public void AddMissedDeliveries(SimTime injected, long missed) =>
        _periods[IndexAt(injected)].DeliveriesMissed += missed;

    /// <summary>What each fault cost beyond the twin's run.</summary>
    public Dictionary<FaultId, (long ControlFrames, long DeliveriesMissed)> ExtraOver(CostPeriods twin)
    {
        var extra = new Dictionary<FaultId, (long ControlFrames, long DeliveriesMissed)>();
        foreach (var (own, twins) in _periods.Zip(twin._periods))
        {
            foreach (var (index, fault) in own.Faults.Index())
            {
                var (frames, missed) = extra.GetValueOrDefault(fault);
                frames += Share(own.ControlFrames - twins.ControlFrames, own.Faults.Length, index);
                missed += Share(own.DeliveriesMissed - twins.DeliveriesMissed, own.Faults.Length, index);
                extra[fault] = (frames, missed);
            }
        }

        return extra;
    }

    /// <summary>The faults that were open together while the run differed from its twin.</summary>
    public HashSet<FaultId> SharingCostsOver(CostPeriods twin) =>
        [
            .. from pair in _periods.Zip(twin._periods)
            let own = pair.First
            where own.Faults.Length > 1
            where own.ControlFrames != pair.Second.ControlFrames || own.DeliveriesMissed != pair.Second.DeliveriesMissed
            from fault in own.Faults
            select fault,
        ];

    private int IndexAt(SimTime time)
    {
        int found = _starts.BinarySearch(time);
        return found >= 0 ? found + 1 : ~found;
    }

    private sealed class Period
    {
        public FaultId[] Faults { get; set; } = [];

        public long ControlFrames { get; set; }

        public long DeliveriesMissed { get; set; }
    }
}

/// <summary>A fault's place in the scenario, and which occurrence it is if it recurs.</summary>
internal readonly record struct FaultId(int Number, int? Occurrence);
