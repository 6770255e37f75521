using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Nodes.Regions;

/// <summary>Collects the readings that a region's sensors have made, and those that have reached the source.</summary>
internal sealed class ReadingLog
{
    private readonly List<int> _made = [];
    private readonly List<ReadingArrival> _arrivals = [];

    public void Make(Reading reading) => _made.Add(reading.Number);

    public void Deliver(Reading reading, SimTime now) =>
        _arrivals.Add(new ReadingArrival(reading.Number, now, reading.Hops, reading.LastSender));

    public ReadingReport Take()
    {
        var report = new ReadingReport([.. _made], [.. _arrivals]);
        _made.Clear();
        _arrivals.Clear();
        return report;
    }
}
