using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;

namespace Emulator.Coordinator.Metrics;

/// <summary>The output of <c>topology --json</c>: a network's structure, with warnings of likely mistakes.</summary>
internal sealed record TopologySurvey(
    int Nodes,
    long Links,
    int Components,
    int Unreachable,
    string Source,
    DegreeMetrics Degree,
    int Depth,
    long OneWayLinks,
    double? ConnectingRange,
    IReadOnlyList<string> Warnings
)
{
    public static TopologySurvey Of(Scenario scenario, Network network)
    {
        var metrics = TopologyMetrics.Of(network);
        int[] degrees =
        [
            .. Enumerable.Range(0, network.Count).Select(sensor => network.Links.Listeners(sensor).Length),
        ];
        bool hasOneRange =
            scenario.Radio.Model == RadioModel.UnitDisk
            && !network.Model.HasOwnRanges
            && !network.Deployment.HasLossyMedium;

        double? connecting = hasOneRange && metrics.Components > 1 ? MinConnectingRange(network) : null;
        return new TopologySurvey(
            metrics.Nodes,
            metrics.Links,
            metrics.Components,
            metrics.Unreachable,
            metrics.Source,
            new DegreeMetrics(degrees.Min(), Math.Round(degrees.Average(), 6), degrees.Max()),
            network.Depth,
            network.Links.OneWayPairs,
            connecting,
            [.. LikelyMistakes(), .. network.IsMobile ? OutOfReachAtStart() : metrics.Warnings(network)]
        );

        IEnumerable<string> OutOfReachAtStart()
        {
            if (metrics.Unreachable > 0)
            {
                string reason = scenario.Mobility is null ? "links change" : "sensors move";
                yield return $"At the start the source cannot reach {metrics.Unreachable:N0} of the {metrics.Nodes:N0} "
                    + $"sensors. They take part in a run all the same, because {reason}."
                    + NameList.Affected(network.UnreachableIds);
            }
        }

        IEnumerable<string> LikelyMistakes()
        {
            if (metrics.Components > 1)
            {
                string cure = connecting is null ? "" : $" A range of {SettingText.Of(connecting)} m would connect it.";
                yield return $"The network is in {metrics.Components:N0} separate components.{cure}";
            }

            if (network.Links.OneWayPairs > 0)
                yield return OneWayLinkWarning.Of(network);
            if (Colocated(network) is [_, ..] ids)
                yield return $"{ids.Length:N0} sensors are in the same place as another.{NameList.Affected(ids)}";
            if (metrics is { Links: 0, Nodes: > 1 })
                yield return "No sensor is in range of any other.";
            if (metrics.Nodes > 2 && degrees.Min() == metrics.Nodes - 1)
                yield return "Every sensor is in range of every other, so nothing needs relaying.";
        }
    }

    private static string[] Colocated(Network network)
    {
        Position[] positions = network.Deployment.Positions ?? [];
        var sensorsAt = positions.CountBy(position => position).ToDictionary();
        return
        [
            .. network.Deployment.Ids.Take(positions.Length).Where((_, sensor) => sensorsAt[positions[sensor]] > 1),
        ];
    }

    /// <summary>Rounded up to a millimetre, so that the range works as it is printed.</summary>
    private static double MinConnectingRange(Network network)
    {
        double millimetres = Topologies.Graphs.ConnectingRange.Of(network.Deployment.Positions!, network.Links) * 1000;
        bool linksAtRange = network.Deployment.Medium?.Disturbs(1) ?? true;
        return (linksAtRange ? Math.Ceiling(millimetres) : Math.Floor(millimetres) + 1) / 1000;
    }
}

internal sealed record DegreeMetrics(int Min, double Mean, int Max);
