using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;

namespace Emulator.Coordinator.Metrics;

/// <summary>A closer look at a network than a run takes: <c>topology --json</c>, field for field.</summary>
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
        Position[]? positions = network.Deployment.Positions;
        bool hasOneRange =
            scenario.Radio.Model == RadioModel.UnitDisk
            && !network.Model.HasOwnRanges
            && network.Deployment.Success is null;

        // Rounded up to a millimetre, so that the figure works as it is printed.
        double? connecting =
            hasOneRange && metrics.Components > 1
                ? Math.Ceiling(
                    Emulator.Coordinator.Topologies.Graphs.ConnectingRange.Of(positions!, network.Links) * 1000
                ) / 1000
                : null;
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
            [.. Surprises(), .. metrics.Warnings()]
        );

        IEnumerable<string> Surprises()
        {
            if (metrics.Components > 1)
            {
                yield return $"The network is in {metrics.Components:N0} separate "
                    + $"components.{(connecting is null ? "" : $" A range of {SettingText.Of(connecting)} m would connect it.")}";
            }

            if (network.Links.OneWayPairs > 0)
            {
                yield return $"{network.Links.OneWayPairs:N0} of the {metrics.Links:N0} links go one way only, "
                    + "and a backbone needs links that go both ways.";
            }

            if (
                positions?.CountBy(position => position).Where(place => place.Value > 1).Sum(place => place.Value)
                is > 0
                    and int crowded
            )
            {
                yield return $"{crowded:N0} sensors are in the same place as another.";
            }

            if (metrics is { Links: 0, Nodes: > 1 })
                yield return "No sensor is in range of any other.";
            if (metrics.Nodes > 2 && degrees.Min() == metrics.Nodes - 1)
                yield return "Every sensor is in range of every other, so nothing needs relaying.";
        }
    }
}

internal sealed record DegreeMetrics(int Min, double Mean, int Max);
