using Emulator.Coordinator.Topologies.Graphs;

namespace Emulator.Coordinator.Planners.Search;

/// <summary>
/// Counts the links that a search visits. The count stands in for running time, and is the same on every machine.
/// </summary>
internal sealed class CountedLinks(LinkTable links)
{
    public int Sensors => links.Sensors;

    public long Visits { get; private set; }

    public ReadOnlySpan<int> Neighbours(int sensor)
    {
        ReadOnlySpan<int> neighbours = links.Listeners(sensor);
        Visits += neighbours.Length;
        return neighbours;
    }

    /// <summary>Counts visits that were made to a copy of the links.</summary>
    public void AddVisits(int visits) => Visits += visits;
}
