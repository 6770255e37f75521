using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Nodes.Regions;

/// <summary>Collects the readings that a region's sensors have made, and those that have reached the source.</summary>
internal sealed class ReadingLog(SimTime deadline)
{
    private readonly List<int> _made = [];
    private readonly List<ReadingArrival> _arrivals = [];

    /// <summary>The deadlines of the readings whose delivery has been traced, so that a duplicate's is not.</summary>
    private readonly Dictionary<int, SimTime> _traced = [];

    public void Make(Reading reading) => _made.Add(reading.Number);

    /// <summary>In a trace, a reading's delivery is listed under its origin.</summary>
    public void Deliver(Reading reading, SimTime now, FrameTracer? tracer)
    {
        _arrivals.Add(new ReadingArrival(reading.Number, now, reading.Hops));
        if (tracer is null || !_traced.TryAdd(reading.Number, reading.Made + deadline))
            return;
        SimTime? latency = now - reading.Made <= deadline ? now - reading.Made : null;
        tracer.Deliver(
            new TracedDelivery(now, reading.Origin, reading.Number, latency, reading.Hops, reading.LastSender)
        );
    }

    public ReadingReport Take(SimTime now)
    {
        var report = new ReadingReport([.. _made], [.. _arrivals]);
        _made.Clear();
        _arrivals.Clear();
        foreach (var (number, _) in _traced.Where(each => each.Value < now))
            _traced.Remove(number);
        return report;
    }
}
