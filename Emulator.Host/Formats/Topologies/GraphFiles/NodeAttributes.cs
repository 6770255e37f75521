using Emulator.Coordinator.Topologies;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.Formats.Tables;

namespace Emulator.Host.Formats.Topologies.GraphFiles;

/// <summary>
/// Gives the nodes of a graph file their positions and batteries, and keeps track of the attributes not used.
/// </summary>
internal sealed class NodeAttributes(string path, IReadOnlyList<GraphNode> nodes)
{
    private readonly Dictionary<string, Heading> _headings = nodes
        .SelectMany(node => node.Attributes)
        .Select(attribute => attribute.Name)
        .Distinct()
        .ToDictionary(name => name, SensorFields.Parse);
    private readonly HashSet<string> _used = [];

    public IEnumerable<string> Unused => _headings.Keys.Except(_used);

    /// <summary>Adds the nodes to the graph as sensors.</summary>
    /// <param name="graph">A graph with no sensors yet.</param>
    /// <param name="crs">The coordinate system of x and y, if the file names one.</param>
    public void AddTo(GraphBuilder graph, string? crs)
    {
        foreach (GraphNode node in nodes)
            graph.Sensors.SetEnergy(graph.Sensors.Add(node.Id ?? "", node.Where), Number(node, "energy"), node.Where);

        // Gephi saves its layout as x and y, beside each node's size and colour.
        bool isGephiLayout = crs is null && ((string[])["size", "r", "g", "b"]).All(_headings.ContainsKey);
        int withXy = nodes.Count(node => Has(node, "x") && Has(node, "y"));
        int withDegrees = nodes.Count(node => Has(node, "lat") && Has(node, "lon"));
        if (withDegrees > withXy || (withDegrees > 0 && isGephiLayout))
            Place(graph.Sensors, "lon", "lat", CoordinateSystem.Degrees);
        else if (withXy > 0)
            Place(graph.Sensors, "x", "y", crs is null ? CoordinateSystem.Unstated : CoordinateSystem.Parse(crs, path));
        else
            PlaceAsDrawn(graph.Sensors);
        graph.Warnings.AddRange(PositionWarnings(isGephiLayout));
    }

    /// <summary>The share of frames that a node loses itself. Shadow applies it at both ends of a link.</summary>
    public double Loss(GraphNode node) => GraphBuilder.Probability(Number(node, "packetloss") ?? 0, node.Where);

    private void Place(SensorList sensors, string xName, string yName, CoordinateSystem coordinates)
    {
        sensors.Coordinates = coordinates;
        foreach (var (sensor, node) in nodes.Index())
        {
            if (Number(node, xName) is not { } x || Number(node, yName) is not { } y)
                continue;
            double? z = Number(node, "z") ?? (coordinates.HasKnownUnits ? Number(node, "alt") : null);
            sensors.SetPosition(sensor, x, y, z, node.Where);
        }
    }

    private void PlaceAsDrawn(SensorList sensors)
    {
        foreach (var (sensor, node) in nodes.Index())
        {
            if (node.DrawnAt is var (x, y))
                sensors.SetPosition(sensor, x, y, null, node.Where);
        }
    }

    private IEnumerable<string> PositionWarnings(bool isGephiLayout)
    {
        bool usesXy = _used.Any(name => _headings[name].Name == "x");
        bool usesDegrees = _used.Any(name => _headings[name].Name == "lat");
        if (usesXy ? isGephiLayout : !usesDegrees && nodes.Any(node => node.DrawnAt is not null))
        {
            yield return $"{path}: the positions come from a drawing, whose units are taken as metres. "
                + "For true positions, give the nodes a lat and a lon, or use topology.positions.";
        }

        if (
            !usesXy
            && !usesDegrees
            && Unused.Where(name => SensorFields.Resembles(_headings[name], "x")).ToArray() is [_, ..] names
        )
        {
            yield return $"{path}: positions are read from x and y in metres, or from lat and lon. "
                + $"Ignored: {NameList.Of(names)}.";
        }
    }

    private bool Has(GraphNode node, string standardName) => Find(node, standardName) is not null;

    private double? Number(GraphNode node, string standardName)
    {
        if (Find(node, standardName) is not var (name, value))
            return null;
        _used.Add(name);
        return GraphBuilder.Number(value, name, node.Where);
    }

    private (string Name, string Value)? Find(GraphNode node, string standardName)
    {
        foreach (var (name, value) in node.Attributes)
        {
            Heading heading = _headings[name];
            if (heading.Name == standardName && SensorFields.HasUsableUnit(heading) && !TableNumbers.IsMissing(value))
                return (name, value);
        }

        return null;
    }
}
