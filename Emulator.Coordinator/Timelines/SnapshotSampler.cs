using Emulator.Coordinator.Topologies.Graphs;

namespace Emulator.Coordinator.Timelines;

/// <summary>The network at one moment, with the backbone and links that it may share with other snapshots.</summary>
internal sealed record Snapshot(Moment Moment, Sample Sample, BackboneTree? Tree, LinkTable? Links);

/// <summary>
/// Chooses the snapshots that a timeline keeps: evenly spaced ones, those that follow an event, and the last.
/// </summary>
internal sealed class SnapshotSampler(MapBudget budget)
{
    private readonly Decimator<Sample> _samples = new(budget.Samples, budget.FirstStride);
    private readonly Decimator<Snapshot> _spaced = new(budget.Moments, budget.FirstStride);
    private readonly List<Snapshot> _pinned = [];
    private Snapshot? _last;
    private long _horizon;
    private bool _wantsPin;

    /// <summary>Whether the coming horizon will be sampled.</summary>
    public bool WantsNext => _wantsPin || _samples.Takes(_horizon);

    /// <summary>How many horizons there have been, the start included.</summary>
    public long Horizons => _horizon;

    /// <summary>The snapshots in order of time. The final one replaces any other of the same time.</summary>
    public Snapshot[] Snapshots =>
        [
            .. _spaced
                .Items.Concat(_pinned)
                .Prepend(_last)
                .OfType<Snapshot>()
                .DistinctBy(snapshot => snapshot.Moment.TimeS)
                .OrderBy(snapshot => snapshot.Moment.TimeS),
        ];

    public Sample[] Samples =>
        [
            .. Snapshots
                .Select(snapshot => snapshot.Sample)
                .Concat(_samples.Items)
                .DistinctBy(sample => sample.TimeS)
                .OrderBy(sample => sample.TimeS),
        ];

    /// <summary>Asks for a snapshot at the next horizon that can still be sampled.</summary>
    public void Pin() => _wantsPin = _pinned.Count < budget.Pins;

    public void Skip() => _horizon++;

    public void Add(Sample sample, Func<Snapshot> takeSnapshot)
    {
        var snapshot = new Lazy<Snapshot>(takeSnapshot);
        _samples.Offer(_horizon, () => sample);
        _spaced.Offer(_horizon++, () => snapshot.Value);
        if (_wantsPin)
            _pinned.Add(snapshot.Value);
        _wantsPin = false;
    }

    public void End(Snapshot last) => _last = last;
}
