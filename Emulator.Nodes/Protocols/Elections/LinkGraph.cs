using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Relaying;

namespace Emulator.Nodes.Protocols.Elections;

/// <summary>
/// The link qualities around one sensor, from its own estimates and its neighbours' reports. It chooses the links for
/// an election as XTC topology control does: a weak link is left out if two better links lead round it, which cannot
/// disconnect the network.
/// </summary>
internal sealed class LinkGraph(SensorId self, LinkEstimator inbound, BackboneTuning tuning)
{
    /// <summary>A detour must be better by this much, since the two ends' estimates differ.</summary>
    private const double Margin = 0.1;

    private readonly SortedDictionary<int, LinkReport> _reports = [];
    private double _good;

    public void Hear(SensorId sender, LinkReport report) => _reports[sender.Index] = report;

    /// <summary>This sensor's inbound links from those neighbours, less the faint ones.</summary>
    public LinkReport Report(long election, IEnumerable<int> neighbours)
    {
        int[] listed = [.. neighbours.Where(address => inbound.Pdr(new SensorId(address)) >= tuning.FaintLink)];
        return new LinkReport(
            election, [.. listed], [.. listed.Select(address => (byte)(100 * inbound.Pdr(new SensorId(address))))]);
    }

    /// <summary>The PDR of the link's weaker direction. Without the neighbour's report it counts as symmetric.</summary>
    public double Pdr(SensorId neighbour) => Math.Min(inbound.Pdr(neighbour), Reported(self, at: neighbour) ?? 1);

    /// <summary>Sets what counts as good from the best of these links, since on some radios no link is near 1.</summary>
    public void Calibrate(IEnumerable<int> neighbours) =>
        _good = tuning.GoodLink * neighbours.Select(address => Pdr(new SensorId(address))).DefaultIfEmpty().Max();

    public bool IsGood(SensorId neighbour) => Pdr(neighbour) >= _good;

    /// <summary>Whether the link is good, or weak and perhaps the only way on.</summary>
    public bool IsUsable(SensorId neighbour)
    {
        double pdr = Pdr(neighbour);
        return pdr >= tuning.FaintLink
            && (pdr >= _good || !_reports.Keys.Any(via => Detour(new SensorId(via), neighbour) > pdr + Margin));
    }

    private double Detour(SensorId via, SensorId to) =>
        Math.Min(Pdr(via), Math.Min(Reported(to, at: via)!.Value, Reported(via, at: to) ?? 1));

    private double? Reported(SensorId from, SensorId at) =>
        !_reports.TryGetValue(at.Index, out LinkReport? report) ? null
        : report.Heard.AsSpan().BinarySearch(from.Index) is >= 0 and int place ? report.Percent[place] / 100.0
        : 0;
}
