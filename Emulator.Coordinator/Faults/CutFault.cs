using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;

namespace Emulator.Coordinator.Faults;

/// <summary>Named pairs of sensors lose their link, in both directions or in one.</summary>
internal sealed class CutFault : Fault
{
    private readonly HashSet<(int From, int To)> _cut = [];

    public CutFault(FaultEntry entry)
        : base(entry)
    {
        if (entry.Settings.Cut is not { Count: > 0 } pairs || pairs.Any(pair => pair.Count != 2))
            throw entry.Problem("must be a list of pairs, such as [[\"3\", \"6\"]].");
        foreach (IReadOnlyList<string> pair in pairs)
        {
            int from = entry.FindSensor(pair[0]);
            int to = entry.FindSensor(pair[1]);
            (int From, int To)[] ways = entry.Settings.OneWay == true ? [(from, to)] : [(from, to), (to, from)];

            // A fault that silently cut nothing would make any protocol seem to survive it.
            if (entry.Scenario.Mobility is null && !ways.Any(way => EverReaches(entry.Network, way.From, way.To)))
                throw entry.Problem($"names \"{pair[0]}\" and \"{pair[1]}\", which have no link to cut.");
            _cut.UnionWith(ways);
        }
    }

    public override bool ChangesLinks => true;

    public override int? Affect(int from, int to, int prr, Position[]? positions) =>
        _cut.Contains((from, to)) ? null : prr;

    protected override IReadOnlyList<int> SelectSensors(FaultContext context) =>
        [.. _cut.SelectMany(link => (int[])[link.From, link.To]).Distinct().Order()];

    /// <summary>Under the SINR model a signal that is too weak for a link still interferes, so it can be cut.</summary>
    private static bool EverReaches(Network network, int from, int to) =>
        network.Links.Has(from, to) || network.Model.MayReachLater(from, to);
}
