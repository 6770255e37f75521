using System.Collections.Immutable;
using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Api;
using Emulator.Nodes.Determinism;

namespace Emulator.Coordinator.Traffic;

/// <summary>
/// When each origin makes its readings, from the start of the first interval on. The regions get them in advance, one
/// horizon's at a time, so a reading needs no horizon of its own.
/// </summary>
internal sealed class ReadingSchedule
{
    private readonly TrafficSettings _traffic;
    private readonly CounterRng _rng;
    private readonly PriorityQueue<(int Origin, int Sequence), (SimTime Time, int Origin)> _next = new();
    private int _number;

    public ReadingSchedule(Scenario scenario, OriginSet origins)
    {
        _traffic = scenario.Traffic;
        _rng = new CounterRng(scenario.Seed, "readings");
        foreach (int origin in origins.Sensors)
        {
            SimTime phase =
                _traffic.Arrivals == Arrivals.Poisson
                    ? GapAfter(origin, sequence: 0)
                    : new SimTime((long)(_rng.Uniform(origin, 0) * _traffic.Interval.Microseconds));
            _next.Enqueue((origin, 1), (_traffic.Interval + phase, origin));
        }
    }

    /// <summary>Returns the readings not yet taken that are due before a time, in order.</summary>
    public ImmutableArray<Reading> TakeBefore(SimTime until)
    {
        var readings = ImmutableArray.CreateBuilder<Reading>();
        while (_next.TryPeek(out var next, out var due) && due.Time < until)
        {
            // A number need differ only from those of the other open readings, so it may wrap round.
            _number = (_number % int.MaxValue) + 1;
            var (origin, sequence) = next;
            readings.Add(new Reading(_number, new SensorId(origin), sequence) { Made = due.Time });
            _next.DequeueEnqueue((origin, sequence + 1), (due.Time + GapAfter(origin, sequence), origin));
        }

        return readings.DrainToImmutable();
    }

    private SimTime GapAfter(int origin, int sequence) =>
        _traffic.Arrivals == Arrivals.Poisson
            ? _rng.Exponential(_traffic.Interval, origin, sequence)
            : _traffic.Interval;
}
