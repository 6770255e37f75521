using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>
/// The link qualities around one sensor, from its own report and its neighbours'. It chooses the links for an election
/// as topology control by local spanning trees (LMST) does: a weak link is left out if better links lead round it,
/// which cannot disconnect the network.
/// </summary>
internal sealed class LinkGraph(SensorId self, BackboneTuning tuning)
{
    /// <summary>On a detour, a direction that no report covers is taken to be so much weaker than the other.</summary>
    private const double UnknownDirection = 0.8;

    private readonly Dictionary<int, LinkReport> _reports = [];
    private double _good;

    /// <summary>Takes a neighbour's report, or this sensor's own.</summary>
    public void Add(SensorId sender, LinkReport report) => _reports[sender.Index] = report;

    /// <summary>
    /// The PDR of the link's weaker direction. Without the neighbour's report it counts as symmetric.
    /// </summary>
    public double Pdr(SensorId neighbour) =>
        Math.Min(Reported(neighbour.Index, at: self.Index) ?? 0, Reported(self.Index, at: neighbour.Index) ?? 1);

    public bool IsGood(SensorId neighbour) => Pdr(neighbour) >= _good;

    /// <summary>The neighbours whose links are good, or weak and perhaps the only way on.</summary>
    public HashSet<SensorId> Choose()
    {
        SensorId[] neighbours = [.. _reports[self.Index].Heard.Select(address => new SensorId(address))];

        // On some radios no link is near 1.
        _good = Math.Max(tuning.FaintLink, tuning.GoodLink * neighbours.Select(Pdr).DefaultIfEmpty().Max());
        Dictionary<int, double> widths = WidestPaths();
        return
        [
            .. neighbours.Where(neighbour =>
                IsGood(neighbour)
                || (Pdr(neighbour) >= tuning.FaintLink && Pdr(neighbour) >= widths.GetValueOrDefault(neighbour.Index))
            ),
        ];
    }

    /// <summary>
    /// Dijkstra's algorithm for the path to each sensor whose weakest link is strongest. Paths lead only through
    /// sensors whose reports were heard. With more guesses, each neighbour of a sensor could leave it to another.
    /// </summary>
    private Dictionary<int, double> WidestPaths()
    {
        var widths = new Dictionary<int, double> { [self.Index] = 1 };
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
        double inbound = Reported(to, at: from)!.Value;
        return Math.Min(inbound, Reported(from, at: to) ?? inbound * UnknownDirection);
    }

    private double? Reported(int from, int at) =>
        !_reports.TryGetValue(at, out LinkReport? report) ? null
        : report.Heard.AsSpan().BinarySearch(from) is >= 0 and int place ? report.Percent[place] / 100.0
        : 0;
}
