using System.Globalization;
using Emulator.Coordinator.Planners;
using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;

namespace Emulator.Coordinator.Tests.Planners;

/// <summary>Networks given by their links, and planners by their names.</summary>
internal static class TestGraphs
{
    public static Scenario RangePower { get; } = new() { Energy = new() { Model = EnergyModel.RangePower } };

    /// <summary>From links that go both ways, as "0-1 1-2". Sensor 0 is the source.</summary>
    public static RunSetup Of(string links, bool isRooted = true)
    {
        (int A, int B)[] pairs =
        [
            .. links.Split(' ').Select(link => link.Split('-')).Select(ends => (Number(ends[0]), Number(ends[1]))),
        ];
        return Of(
            1 + pairs.Max(pair => Math.Max(pair.A, pair.B)),
            pairs,
            new Scenario { Planner = new() { Rooted = isRooted } }
        );

        static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
    }

    public static RunSetup Of(int sensors, IEnumerable<(int A, int B)> pairs, Scenario scenario) =>
        Lab.Setup(
            scenario,
            new Deployment(Lab.Ids(sensors), null)
            {
                MeasuredLinks =
                [
                    .. pairs
                        .Where(pair => pair.A != pair.B)
                        .SelectMany(pair => new[] { (pair.A, pair.B, 1.0), (pair.B, pair.A, 1.0) })
                        .Distinct(),
                ],
            }
        );

    /// <summary>A square of 100 m.</summary>
    public static RunSetup Uniform(int sensors, double range, long seed) =>
        Lab.Setup(
            new Scenario
            {
                Seed = seed,
                Topology = new()
                {
                    Nodes = sensors,
                    Width = 100,
                    Height = 100,
                    Range = range,
                },
            }
        );

    public static Plan Plan(this RunSetup setup, string planner) => Named(planner).Run(setup.Scenario, setup.Network);

    public static int[] Relays(this RunSetup setup, string planner) =>
        Named(planner).Relays(setup.Scenario, setup.Network);

    private static RelayPlanner Named(string name) =>
        (RelayPlanner)PlannerCatalog.All.Single(planner => planner.Name == name);
}
