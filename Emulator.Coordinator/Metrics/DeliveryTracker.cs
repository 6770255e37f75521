using Emulator.Coordinator.Dynamics;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Metrics;

/// <summary>How things stood when a broadcast was injected.</summary>
/// <param name="Audience">Whom it is for.</param>
/// <param name="MustMakeProgress">Whether the progress check applies to it.</param>
/// <param name="ExpectedReceivers">The sensors that it could reach, if the run follows single deliveries.</param>
/// <param name="ControlSent">The control frames sent before it.</param>
internal readonly record struct Injection(
    Audience Audience,
    bool MustMakeProgress,
    IReadOnlyList<int> ExpectedReceivers,
    long ControlSent
);

/// <summary>A broadcast whose deadline has passed.</summary>
/// <param name="Row">Its figures.</param>
/// <param name="Injection">How things stood at its start.</param>
/// <param name="ReachedSomeone">Whether anyone but the source got it.</param>
/// <param name="Missed">Those that it was owed to and did not reach.</param>
internal readonly record struct ClosedBroadcast(
    BroadcastRow Row,
    Injection Injection,
    bool ReachedSomeone,
    IReadOnlyList<int> Missed
);

/// <summary>Follows each broadcast from its injection to its deadline, and keeps the totals.</summary>
internal sealed class DeliveryTracker(Scenario scenario, int initialSensors)
{
    private readonly TrafficSettings _traffic = scenario.Traffic;

    /// <summary>A real MAC takes a moment over every frame, and that is not waiting.</summary>
    private readonly SimTime _timeToLaunch =
        scenario.Radio.Mac == Mac.Ideal ? SimTime.Zero : scenario.RadioRules(hasWeakLinks: false).MaxHopDelay;
    private readonly Dictionary<int, (Injection Injection, HashSet<int> Missing, BroadcastProgress Progress)> _open =
    [];
    private int _complete;
    private long _deliveries;
    private long _expectedDeliveries;
    private double _savedSum;
    private int _launched;
    private Int128 _latencySum;
    private int _latencies;

    public int Sent { get; private set; }

    /// <summary>How many have reached <c>traffic.coverage</c> of the initial sensors.</summary>
    public int Served { get; private set; }

    /// <summary>Deliveries after their deadline.</summary>
    public long Late { get; set; }

    /// <summary>Deliveries that never came.</summary>
    public long Missed => _expectedDeliveries - _deliveries - Late;

    /// <summary>How many the source did not transmit at once.</summary>
    public int HeldBack { get; private set; }

    /// <summary>How many the source had not transmitted by their deadline.</summary>
    public int NeverSent => Sent - _open.Count - _launched;

    /// <summary>The first moment after the last broadcast's deadline.</summary>
    public SimTime AllClosedAt => Sent == 0 ? SimTime.Zero : ClosesAt(Sent);

    public BroadcastMetrics Metrics =>
        new(
            Sent,
            _complete,
            _expectedDeliveries == 0 ? null : (double)_deliveries / _expectedDeliveries,
            _launched == 0 ? null : Math.Round(_savedSum / _launched, 9),
            _latencies == 0 ? null : Math.Round((double)_latencySum / _latencies / 1e6, 9)
        );

    /// <summary>The most sensors that have transmitted any one broadcast.</summary>
    public int MaxSenders { get; private set; }

    public void Inject(Injection injection) => _open[++Sent] = (injection, [.. injection.ExpectedReceivers], default);

    public void Add(Delivery delivery) => _open[delivery.Broadcast].Missing.Remove(delivery.Sensor.Index);

    public void Launch(int number, SimTime time) =>
        HeldBack += time > (_traffic.Interval * number) + _timeToLaunch ? 1 : 0;

    public void Add(BroadcastProgress progress)
    {
        var entry = _open[progress.Number];
        _open[progress.Number] = entry with { Progress = entry.Progress + progress };
    }

    /// <summary>Closes the broadcasts whose deadline is before <paramref name="now"/>, oldest first.</summary>
    public IEnumerable<ClosedBroadcast> Close(SimTime now)
    {
        for (int number = Sent - _open.Count + 1; number <= Sent && ClosesAt(number) <= now; number++)
        {
            _open.Remove(number, out var entry);
            yield return new ClosedBroadcast(
                Total(number, entry.Injection.Audience, entry.Progress),
                entry.Injection,
                entry.Progress.Deliveries > 0,
                [.. entry.Missing.Order()]
            );
        }
    }

    private SimTime ClosesAt(int number) => (_traffic.Interval * number) + _traffic.Deadline!.Value + new SimTime(1);

    private BroadcastRow Total(int number, Audience audience, BroadcastProgress progress)
    {
        SimTime injected = _traffic.Interval * number;
        int alive = audience.Up;
        int source = audience.IsSourceUp ? 1 : 0;
        int reached = progress.Deliveries + source;
        SimTime? latency = progress.Deliveries == 0 ? null : progress.LastDelivery - injected;
        _complete += reached == alive && audience.IsSourceUp && progress.Deliveries > 0 ? 1 : 0;
        Served += reached >= _traffic.SensorsToServe(initialSensors) ? 1 : 0;
        _deliveries += progress.Deliveries;
        _expectedDeliveries += alive - source;
        MaxSenders = Math.Max(MaxSenders, progress.Senders);
        if (progress.Senders > 0)
        {
            // A broadcast that never left the source would count as a perfect saving.
            _savedSum += (double)Math.Max(0, reached - progress.Senders) / reached;
            _launched++;
        }

        _latencySum += latency?.Microseconds ?? 0;
        _latencies += latency is null ? 0 : 1;
        return new BroadcastRow(number, injected, alive, reached, progress.Transmissions, latency);
    }
}
