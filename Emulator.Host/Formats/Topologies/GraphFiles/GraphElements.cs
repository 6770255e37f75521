namespace Emulator.Host.Formats.Topologies.GraphFiles;

/// <summary>Which ways an edge of a graph file carries frames.</summary>
internal enum EdgeDirection
{
    Forward,
    Backward,
    BothWays,

    /// <summary>The file does not say. The edge goes both ways, unless the way back has an edge of its own.</summary>
    Unstated,
}

/// <summary>A node as a graph file gives it, with its attributes as text.</summary>
internal sealed record GraphNode(string? Id, List<(string Name, string Value)> Attributes, string Where)
{
    /// <summary>Where an editor drew the node, in units of the drawing.</summary>
    public (double X, double Y)? DrawnAt { get; init; }
}

/// <summary>An edge as a graph file gives it, with its attributes as text.</summary>
internal sealed record GraphEdge(
    string? Source,
    string? Target,
    EdgeDirection Direction,
    List<(string Name, string Value)> Attributes,
    string Where
)
{
    /// <summary>yEd saves every graph as directed, and only an edge's arrowheads show what its author meant.</summary>
    public static EdgeDirection DirectionOfArrows(string? atSource, string? atTarget) =>
        (atSource is null or "none", atTarget is null or "none") switch
        {
            (true, false) => EdgeDirection.Forward,
            (false, true) => EdgeDirection.Backward,
            _ => EdgeDirection.BothWays,
        };
}
