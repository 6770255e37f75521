using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>
/// The packet delivery ratios (PDR) of the links around one sensor, from its own report and its neighbours'. It chooses
/// the links for an election as topology control by local spanning trees (LMST) does: a weak link is left out if better
/// links lead round it, which cannot disconnect the network.
/// </summary>
internal sealed class LinkGraph(SensorId self, BackboneTuning tuning)
{
    /// <summary>On a detour, a direction that no report covers counts as this share of the other direction.</summary>
    private const double UnknownDirectionFactor = 0.8;

    private readonly Dictionary<int, LinkReport> _reports = [];
    private double _minGoodPdr;

    /// <summary>Adds a neighbour's report, or this sensor's own.</summary>
    public void Add(SensorId sender, LinkReport report) => _reports[sender.Index] = report;

    /// <summary>The PDR of the weaker direction. Without the neighbour's report the link counts as symmetric.</summary>
    public double Pdr(SensorId neighbour)
    {
        double inbound = ReportedPdr(neighbour.Index, self.Index) ?? 0;
        double outbound = ReportedPdr(self.Index, neighbour.Index) ?? 1;
        return Math.Min(inbound, outbound);
    }

    /// <summary>Call it only after <see cref="ChooseLinks"/>, which sets the standard.</summary>
    public bool IsGood(SensorId neighbour) => Pdr(neighbour) >= _minGoodPdr;

    /// <summary>Returns the neighbours whose links are good, or weak with no better detour.</summary>
    public HashSet<SensorId> ChooseLinks()
    {
        SensorId[] neighbours = [.. _reports[self.Index].Heard.Select(address => new SensorId(address))];

        // The standard is relative to the best link, because on some radios no link is near 1.
        _minGoodPdr = Math.Max(tuning.FaintLink, tuning.GoodLink * neighbours.Select(Pdr).DefaultIfEmpty().Max());
        Dictionary<int, double> widths = WidestPaths();
        return [.. neighbours.Where(neighbour => IsGood(neighbour) || IsBestPath(neighbour))];

        bool IsBestPath(SensorId neighbour) =>
            Pdr(neighbour) >= Math.Max(tuning.FaintLink, widths.GetValueOrDefault(neighbour.Index));
    }

    /// <summary>
    /// Dijkstra's algorithm for widest paths, where a path's width is the PDR of its weakest link. Paths lead only
    /// through sensors whose reports were heard. With more guesses, each neighbour of a sensor could leave it to
    /// another.
    /// </summary>
    private Dictionary<int, double> WidestPaths()
    {
        var widths = new Dictionary<int, double> { [self.Index] = 1 };

        // The queue gives its lowest priority first, so a priority is a negated width.
        var open = new PriorityQueue<int, double>([(self.Index, -1)]);
        while (open.TryDequeue(out int from, out double priority))
        {
            if (-priority < widths[from])
                continue;
            foreach (int to in _reports[from].Heard)
            {
                double width = Math.Min(-priority, Width(from, to));
                if (width <= widths.GetValueOrDefault(to))
                    continue;
                widths[to] = width;
                if (_reports.ContainsKey(to))
                    open.Enqueue(to, -width);
            }
        }

        return widths;
    }

    private double Width(int from, int to)
    {
        double inbound = ReportedPdr(sender: to, receiver: from)!.Value;
        return Math.Min(inbound, ReportedPdr(sender: from, receiver: to) ?? inbound * UnknownDirectionFactor);
    }

    /// <summary>Returns null if the receiver's report was not heard.</summary>
    private double? ReportedPdr(int sender, int receiver)
    {
        if (!_reports.TryGetValue(receiver, out LinkReport? report))
            return null;
        int index = report.Heard.AsSpan().BinarySearch(sender);
        return index >= 0 ? report.Percent[index] / 100.0 : 0;
    }
}
