using Emulator.Coordinator.Faults;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Timelines;

/// <summary>
/// Keeps the first faults, and the first events of each name, so that a frequent one cannot crowd out a rare one.
/// </summary>
internal sealed class EventLog(Scenario scenario, DisplayedSensors shown)
{
    private const int MaxFaults = 200;
    private const int MaxEvents = 1000;
    private const int MaxEventsPerName = 50;
    private const int MaxSensors = 500;
    private const int MaxMessageLength = 300;

    private readonly List<FaultMark> _faults = [];
    private readonly List<EventMark> _events = [];
    private readonly Dictionary<string, int> _counts = [];
    private bool _omitsFaults;
    private bool _omitsEvents;
    private bool _omitsSensors;

    public IReadOnlyList<EventMark> Events => _events;

    /// <summary>
    /// The faults that began. One is added when its horizon is granted, which the run may never reach.
    /// </summary>
    public IReadOnlyList<FaultMark> FaultsBefore(SimTime end) => _faults.FindAll(fault => fault.StartS < end.Seconds);

    public IEnumerable<string> Thinning()
    {
        if (_omitsFaults)
            yield return $"Only the first {MaxFaults} faults are shown.";
        if (_omitsEvents)
            yield return $"At most {MaxEventsPerName} events of each name are listed. events.jsonl has them all.";
        if (_omitsSensors)
            yield return $"A fault or an event highlights at most {MaxSensors} of its sensors.";
    }

    public SomeSensors Keep(IReadOnlyList<string> ids)
    {
        _omitsSensors |= ids.Count > MaxSensors;
        return new SomeSensors(ids.Count, shown.IndicesOf(ids.Take(MaxSensors)));
    }

    /// <summary>Adds its causes to the partition that was added last.</summary>
    public void ExplainPartition(IReadOnlyList<string> blockers)
    {
        if (_events is [.., { Event: "partition" } last])
            _events[^1] = last with { Blockers = Keep(blockers) };
    }

    public void Add(Fault fault)
    {
        _omitsFaults = _faults.Count == MaxFaults;
        if (_omitsFaults)
            return;
        FaultSettings settings = scenario.Faults[fault.Number - 1];
        _omitsSensors |= fault.Sensors.Count > MaxSensors;
        _faults.Add(
            new FaultMark(
                fault.Number,
                fault.Kind,
                fault.Start.Seconds,
                fault.End == SimTime.Never ? null : fault.End.Seconds,
                fault.Sensors.Count,
                shown.IndicesOf(fault.Sensors.Take(MaxSensors)),
                settings.Jam,
                settings.Split,
                settings.Cut?.Take(MaxSensors).Select(shown.IndicesOf).Where(pair => pair.Length == 2).ToArray(),
                AmountOf(settings),
                fault.Occurrence
            )
        );
    }

    /// <summary>
    /// Returns how many events of that name are now kept, or 0 if this one is left out. Faults and deaths are kept
    /// elsewhere.
    /// </summary>
    public int Add(EventRow row)
    {
        if (row.Fault is not null || row.Event == "death")
            return 0;
        int before = _counts.GetValueOrDefault(row.Event);
        if (before == MaxEventsPerName || _events.Count == MaxEvents)
        {
            _omitsEvents = true;
            return 0;
        }

        _omitsSensors |= row.Sensors.Count > MaxSensors;
        string? message = row.Message is { Length: > MaxMessageLength } text
            ? $"{text[..MaxMessageLength]}..."
            : row.Message;
        _events.Add(
            new EventMark(
                row.TimeS,
                row.Event,
                row.Sensors.Count,
                shown.IndicesOf(row.Sensors.Take(MaxSensors)),
                message
            )
        );
        _counts[row.Event] = before + 1;
        return before + 1;
    }

    private string? AmountOf(FaultSettings fault) =>
        fault switch
        {
            { Amount: { } energy } =>
                $"Each loses {SettingText.Of(energy)}{(scenario.Energy.IsInJoules ? " J" : " units")}.",
            { Loss: { } share } => $"{share * 100:0.####}% of copies are lost.",
            { Duplicate: { } share } => $"{share * 100:0.####}% of copies come twice.",
            { Delay: { } delay } => $"Every copy comes {delay} later.",
            { Drift: { } drift } => $"Clocks run {Math.Abs(drift) * 100:0.#######}% {(drift < 0 ? "slow" : "fast")}.",
            { Mute: not null } => $"{(fault.Share ?? 1) * 100:0.####}% of data frames never leave.",
            { Churn: not null } => $"Each is up for {fault.Mtbf} and down for {fault.Mttr} on average.",
            { Jam: { } jam } => $"Within {jam.Radius} m of ({jam.X}, {jam.Y}).",
            { Split.X: { } x } => $"At x = {x} m.",
            { Split.Y: { } y } => $"At y = {y} m.",
            { Cut: { } links } => $"Links cut {(fault.OneWay == true ? "one way" : "both ways")}: {links.Count:N0}.",
            _ => null,
        };
}
