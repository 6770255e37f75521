using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Api;
using Emulator.Nodes.Determinism;

namespace Emulator.Coordinator.Traffic;

/// <summary>
/// When each broadcast is injected, and when its deadline passes. Numbers start at 1. Under <c>collect</c> a number
/// stands for an interval of readings, and its time is that interval's start.
/// </summary>
/// <param name="scenario">A resolved scenario.</param>
internal sealed class InjectionSchedule(Scenario scenario)
{
    private readonly TrafficSettings _traffic = scenario.Traffic;
    private readonly CounterRng _rng = new(scenario.Seed, "arrivals");

    // A Poisson time is a sum of keyed gaps. Questions are about nearby broadcasts, so one cursor moves to and fro.
    private long _cursor;
    private SimTime _timeOfCursor;

    public SimTime TimeOf(long broadcast)
    {
        if (!_traffic.HasRandomGaps)
            return _traffic.Interval * broadcast;
        while (_cursor < broadcast)
            _timeOfCursor += GapBefore(++_cursor);
        while (_cursor > broadcast)
            _timeOfCursor -= GapBefore(_cursor--);
        return _timeOfCursor;
    }

    /// <summary>The first moment at which a delivery of this broadcast, or of all these readings, is late.</summary>
    public SimTime ClosingTimeOf(long broadcast) =>
        _traffic.Collects
            ? TimeOf(broadcast + 1) + _traffic.Deadline!.Value
            : TimeOf(broadcast) + _traffic.Deadline!.Value + new SimTime(1);

    /// <summary>How many broadcasts are due at or before a time.</summary>
    public long CountUpTo(SimTime time)
    {
        if (!_traffic.HasRandomGaps)
            return time.Microseconds / _traffic.Interval.Microseconds;
        long count = _cursor;
        while (count > 0 && TimeOf(count) > time)
            count--;
        while (count < int.MaxValue && TimeOf(count + 1) <= time)
            count++;
        return count;
    }

    /// <summary>The number of the first broadcast that is due at or after a time.</summary>
    public long FirstFrom(SimTime time) => time <= SimTime.Zero ? 1 : CountUpTo(time - new SimTime(1)) + 1;

    /// <summary>Whether <c>traffic.max_time</c> or a limit of the emulator allows no broadcast after these.</summary>
    public bool IsOutOfTime(int sent) =>
        _traffic.HasRandomGaps
            ? sent >= TrafficSettings.MaxBroadcastNumber || TimeOf(sent + 1) > _traffic.LastInjection
            : sent >= _traffic.MaxBroadcasts;

    private SimTime GapBefore(long broadcast) => _rng.Exponential(_traffic.Interval, subject: 0, broadcast);
}
