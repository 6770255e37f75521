using System.Collections.Immutable;
using Emulator.Coordinator.Faults;
using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Coordinator.Diagnosis;

internal enum OutageKind
{
    Crashed,
    Absent,
    Dead,
}

/// <summary>Since when and why a sensor is down. For a dead one, the fault is a <c>drain</c> that had hit it.</summary>
internal sealed record Outage(SimTime Since, OutageKind Kind, Fault? Fault)
{
    /// <summary>When it came up again, if it has.</summary>
    public SimTime? Until { get; set; }
}

/// <summary>The last frame with a broadcast that a sensor sent, or dropped, for one destination or for all.</summary>
internal sealed record SendAttempt(SimTime Time, NetworkEpoch Epoch, DropReason? Dropped, bool IsAtFullPower);

/// <summary>The first copy over one link that did not arrive, and how many did not.</summary>
internal sealed record FailedCopy(SimTime Time, NetworkEpoch Epoch, CopyOutcome Outcome, int? Interferer)
{
    public int Count { get; set; } = 1;
}

/// <summary>What one sensor did with a broadcast. <c>From</c> is the neighbour that it had it from.</summary>
internal record struct SensorHistory(SimTime? Heard, int? From, SimTime? Sent, SimTime? Delivered, int Hops);

/// <summary>
/// All that happened to one broadcast. Only the order of each sensor's own rows matters, so regions may come in any.
/// </summary>
internal sealed class BroadcastHistory(int number, int sensors, SimTime injected, SimTime deadline, SimTime until)
{
    private const int Everyone = -1;

    private readonly SensorHistory[] _sensors = new SensorHistory[sensors];
    private readonly Dictionary<(int From, int To), SendAttempt> _attempts = [];

    public int Number => number;

    public SimTime Injected => injected;

    public SimTime Deadline => deadline;

    /// <summary>Nothing is known from this time on.</summary>
    public SimTime Until { get; set; } = until;

    public int Origin { get; set; }

    /// <summary>The network at the injection.</summary>
    public NetworkEpoch Epoch { get; set; } = null!;

    /// <summary>The sensors that were down at the injection.</summary>
    public ImmutableDictionary<int, Outage> WereDown { get; set; } = [];

    /// <summary>The first outage of each sensor that began later.</summary>
    public Dictionary<int, Outage> WentDown { get; } = [];

    /// <summary>Each sensor's parent when the broadcast left its origin.</summary>
    public ImmutableDictionary<int, int> Parents { get; set; } = [];

    /// <summary>The backbone at that time, which is empty if the protocol has none.</summary>
    public IReadOnlyList<int> Relays { get; set; } = [];

    public Dictionary<(int From, int To), FailedCopy> FailedCopies { get; } = [];

    public ref readonly SensorHistory this[int sensor] => ref _sensors[sensor];

    /// <summary>When a sensor first had it, or null if it never did.</summary>
    public SimTime? HadAt(int sensor) =>
        sensor == Origin ? injected : _sensors[sensor].Heard ?? _sensors[sensor].Delivered ?? _sensors[sensor].Sent;

    public bool IsDelivered(int sensor) => sensor == Origin || _sensors[sensor].Delivered <= deadline;

    /// <summary>The frame that would have carried it over a link. One that was sent goes before one dropped.</summary>
    public SendAttempt? AttemptOver(int from, int to)
    {
        SendAttempt? addressed = _attempts.GetValueOrDefault((from, to));
        SendAttempt? general = _attempts.GetValueOrDefault((from, Everyone));
        return addressed is { Dropped: null } ? addressed
            : general is { Dropped: null } ? general
            : addressed ?? general;
    }

    public SendAttempt? AnyAttemptOf(int sensor) =>
        _attempts.Where(each => each.Key.From == sensor).OrderBy(each => each.Key.To).FirstOrDefault().Value;

    public void Add(in TracedTransmission row, NetworkEpoch epoch)
    {
        int sender = row.Order.Sender.Index;
        var link = (sender, row.Header.Type == MacFrameType.Unicast ? row.Header.Destination.Index : Everyone);
        if (row.Dropped is null)
            _sensors[sender].Sent ??= row.Order.Time;
        if (row.Dropped is null || !_attempts.ContainsKey(link))
            _attempts[link] = new SendAttempt(row.Order.Time, epoch, row.Dropped, row.Header.Attenuation == 0);
    }

    public void Add(in TracedReception row, NetworkEpoch epoch)
    {
        ref SensorHistory receiver = ref _sensors[row.Receiver.Index];
        var link = (row.Order.Sender.Index, row.Receiver.Index);
        if (receiver.Heard is not null)
            return;
        if (row.Outcome == CopyOutcome.Heard)
            receiver = receiver with { Heard = row.Order.Time, From = row.Order.Sender.Index };
        else if (FailedCopies.TryGetValue(link, out FailedCopy? failed))
            failed.Count++;
        else
            FailedCopies[link] = new FailedCopy(row.Order.Time, epoch, row.Outcome, row.Interferer?.Index);
    }

    public void Add(in TracedDelivery row)
    {
        ref SensorHistory sensor = ref _sensors[row.Sensor.Index];
        sensor.Delivered = row.Time;
        sensor.Hops = row.Hops;

        // After the deadline a sensor no longer knows the route.
        if (row.Sender != row.Sensor)
            sensor.From = row.Sender.Index;
    }
}
