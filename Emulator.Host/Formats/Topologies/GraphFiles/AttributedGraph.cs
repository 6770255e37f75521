using Emulator.Coordinator.Topologies;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.Formats.Tables;

namespace Emulator.Host.Formats.Topologies.GraphFiles;

/// <summary>
/// Makes a topology of nodes and edges with attributes, so that these mean the same in every graph format.
/// </summary>
internal sealed class AttributedGraph
{
    private readonly string _path;
    private readonly GraphBuilder _graph;
    private readonly NodeAttributes _nodeAttributes;
    private readonly double[] _nodeLoss;
    private readonly Dictionary<string, LinkQuality?> _qualityOfName = [];
    private readonly HashSet<string> _usedNames = [];

    /// <summary>
    /// Edge attributes with some value other than 1, which is the weight that tools write by default.
    /// </summary>
    private readonly HashSet<string> _informativeNames = [];

    private readonly RepeatedWarning _down = new("this link's status is down, so it is left out");
    private bool _hasOneWayEdges;
    private bool _hasTwoWayEdges;

    /// <param name="path">The file, for messages.</param>
    /// <param name="nodes">All its nodes.</param>
    /// <param name="crs">The coordinate system of x and y, if the file names one.</param>
    public AttributedGraph(string path, IReadOnlyList<GraphNode> nodes, string? crs)
    {
        _path = path;
        _graph = new GraphBuilder(path);
        _nodeAttributes = new NodeAttributes(path, nodes);
        _nodeAttributes.AddTo(_graph, string.IsNullOrWhiteSpace(crs) ? null : crs);
        _nodeLoss = [.. nodes.Select(_nodeAttributes.Loss)];
    }

    public void Add(GraphEdge edge)
    {
        int from = _graph.IndexOf(edge.Source, edge.Where);
        int to = _graph.IndexOf(edge.Target, edge.Where);
        if (edge.Direction == EdgeDirection.Backward)
            (from, to) = (to, from);

        // OpenWISP keeps the links that have gone in its NetJSON.
        if (edge.Attributes.Contains(("status", "down")))
        {
            _usedNames.Add("status");
            _down.Add(edge.Where, _graph.LinkName(from, to));
            return;
        }

        double? probability = ReadProbability(edge);
        if (_nodeLoss[from] > 0 || _nodeLoss[to] > 0)
            probability = (probability ?? 1) * (1 - _nodeLoss[from]) * (1 - _nodeLoss[to]);
        _graph.AddLink(from, to, probability, bothWays: edge.Direction == EdgeDirection.BothWays, edge.Where);
        if (edge.Direction == EdgeDirection.Unstated)
            _graph.ImplyReverse(from, to);
        bool isOneWay = edge.Direction is EdgeDirection.Forward or EdgeDirection.Backward;
        _hasOneWayEdges |= isOneWay;
        _hasTwoWayEdges |= !isOneWay;
    }

    /// <param name="format">The format's name, for the description.</param>
    /// <param name="graphAttributes">The names of the graph's own attributes, of which only its crs is used.</param>
    public TopologyReading Build(string format, IEnumerable<string> graphAttributes)
    {
        _graph.Warnings.AddRange(_down.Warnings);
        string[] unused = [.. _qualityOfName.Keys.Except(_usedNames)];
        string[] aboutQuality =
        [
            .. unused.Where(name => _informativeNames.Contains(name) && LinkQuality.Resembles(Heading.Parse(name))),
        ];
        if (!_graph.HasProbabilities && aboutQuality.Length > 0)
        {
            _graph.Warnings.Add(
                $"{_path}: no link has a probability, pdr, prr or packet_loss, so every link is taken as certain. "
                    + $"Ignored: {NameList.Of(aboutQuality)}."
            );
        }

        string links = (_hasOneWayEdges, _hasTwoWayEdges) switch
        {
            (true, true) => "one-way and two-way links",
            (true, false) => "one-way links",
            (false, true) => "two-way links",
            (false, false) => "no links",
        };
        string[] qualities = [.. _usedNames.Where(name => _qualityOfName.GetValueOrDefault(name) is not null)];
        string source = qualities.Length > 0 ? $" that deliver as their {NameList.Of(qualities)} says" : "";
        return _graph
            .Build($"{format} with {links}{source}")
            .Ignoring(_nodeAttributes.Unused, "ignored on nodes")
            .Ignoring(unused, "ignored on links")
            .Ignoring(graphAttributes.Except(["crs"], StringComparer.OrdinalIgnoreCase), "ignored on the graph");
    }

    private double? ReadProbability(GraphEdge edge)
    {
        LinkQuality? best = null;
        string text = "";
        foreach (var (name, value) in edge.Attributes.Where(attribute => !TableNumbers.IsMissing(attribute.Value)))
        {
            if (TableNumbers.Parse(value) != 1)
                _informativeNames.Add(name);
            if (QualityOf(name) is { } quality && quality.Rank < (best?.Rank ?? int.MaxValue))
            {
                best = quality;
                text = value.Trim();
            }
        }

        if (best is null)
            return null;
        _usedNames.Add(best.Heading.Text);
        return best.ToProbability(
            GraphBuilder.Number(text.TrimEnd('%'), best.Noun, edge.Where),
            text,
            "attribute",
            edge.Where
        );
    }

    /// <summary>Outside a table of links, a lone <c>p</c> could mean anything.</summary>
    private LinkQuality? QualityOf(string name)
    {
        if (!_qualityOfName.ContainsKey(name))
            _qualityOfName[name] = name is "p" or "P" ? null : LinkQuality.Of(Heading.Parse(name));
        return _qualityOfName[name];
    }
}
