using System.Globalization;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Propagation;
using Emulator.Nodes.Determinism;

namespace Emulator.Coordinator.Topologies;

/// <summary>Makes the network that a resolved scenario describes.</summary>
internal static class NetworkBuilder
{
    public static Network FromDeployment(Scenario scenario, Deployment deployment, int attempt = 0)
    {
        deployment = WithDefaults(scenario, deployment);
        Check(scenario, deployment);
        return new Network(
            deployment,
            new LinkModel(scenario, deployment, attempt),
            FindSource(scenario, deployment.Ids)
        )
        {
            IsMobile = scenario.HasChangingLinks,
        };
    }

    /// <summary>Places the sensors for one attempt at generating a network.</summary>
    public static Deployment Place(Scenario scenario, int attempt = 0)
    {
        IEnumerable<int> numbers = Enumerable.Range(1, scenario.Topology.Nodes!.Value);
        string[] ids = [.. numbers.Select(number => number.ToString(CultureInfo.InvariantCulture))];
        return new Deployment(ids, PositionGenerator.Place(scenario.Topology, scenario.Seed, attempt));
    }

    /// <summary>Generates networks until the source reaches every sensor in one.</summary>
    public static Network Generate(Scenario scenario)
    {
        TopologySettings settings = scenario.Topology;
        int sensors = settings.Nodes!.Value;

        // Larger networks get fewer attempts, so that giving up takes a few seconds at any size.
        int attempts = settings is { Generate: Generator.Grid, RangeSd: 0 }
            ? 1
            : Math.Clamp(5_000_000 / sensors, 5, 2000);
        int best = 0;
        for (int attempt = 0; attempt < attempts; attempt++)
        {
            Network network = FromDeployment(scenario, Place(scenario, attempt), attempt);
            if (network.Reachable == sensors)
                return network;
            best = Math.Max(best, network.Reachable);
        }

        string tries = attempts == 1 ? "" : $" in the best of {attempts:N0} networks drawn";
        string problem = $"lets the source reach only {best:N0} of {sensors:N0} sensors{tries}.";
        if (settings.Degree is { } degree)
            throw new ScenarioException("topology.degree", $"of {SettingText.Of(degree)} {problem} Raise it.");
        throw new ScenarioException(
            "topology.range",
            $"of {SettingText.Of(settings.Range!)} m {problem} Use a longer range, more sensors or a smaller area."
        );
    }

    /// <summary>Gives the scenario's battery and range to the sensors for which a file left them empty.</summary>
    private static Deployment WithDefaults(Scenario scenario, Deployment deployment)
    {
        if (deployment.WithoutRange.Count > 0 && scenario.Topology.Range is null)
        {
            string ids = NameList.Of(deployment.WithoutRange.Select(sensor => deployment.Ids[sensor]));
            throw new ScenarioException(
                "topology.range",
                $"is needed for the sensors that have no range in the file: {ids}. "
                    + "Give it in metres, as in --range 10."
            );
        }

        return deployment with
        {
            Batteries = Fill(deployment.Batteries, deployment.WithoutBattery, scenario.Energy.Initial),
            Ranges = Fill(deployment.Ranges, deployment.WithoutRange, scenario.Topology.Range),
        };

        static T[]? Fill<T>(T[]? values, IReadOnlySet<int> empty, T? fallback)
            where T : struct =>
            empty.Count == 0
                ? values
                : [.. values!.Select((value, sensor) => empty.Contains(sensor) ? fallback!.Value : value)];
    }

    private static void Check(Scenario scenario, Deployment deployment)
    {
        CheckRange(scenario, deployment);
        if (scenario.Radio.Model == RadioModel.Sinr)
            SinrPropagation.Check(scenario, deployment);
        if (scenario.Radio.FollowTrace == true && deployment.Trace is null)
        {
            throw new ScenarioException(
                "radio.follow_trace",
                "is true, so the links must come from a k7 trace in topology.file."
            );
        }

        if (deployment.MeasuredLinks is not null && scenario.Mobility is not null)
        {
            throw new ScenarioException(
                "mobility",
                "needs positions to make links from, and the topology is a list of links."
            );
        }

        for (int sensor = 0; sensor < deployment.Batteries?.Length; sensor++)
        {
            scenario.Energy.CheckAmount(
                "topology.file",
                deployment.Batteries[sensor],
                $"gives sensor \"{deployment.Ids[sensor]}\" an energy of"
            );
        }
    }

    /// <summary>Refuses a range that would be ignored, and demands one where it is needed.</summary>
    private static void CheckRange(Scenario scenario, Deployment deployment)
    {
        TopologySettings topology = scenario.Topology;
        object? spread = topology.RangeSd > 0 ? topology.RangeSd : null;
        bool costsByRange = scenario.Energy.CostsByRange;
        if (deployment.Ranges is not null)
        {
            ScenarioException.Refuse(
                "radio",
                "the file's range column",
                ("reference_loss_db", scenario.Radio.ReferenceLossDb)
            );
            ScenarioException.Refuse(
                "topology",
                "the file's range column",
                ("range", deployment.WithoutRange.Count > 0 ? null : topology.Range),
                ("range_sd", spread)
            );
        }
        else if (deployment.MeasuredLinks is not null)
        {
            ScenarioException.Refuse(
                "topology",
                deployment.Positions is null
                    ? "a list of links"
                    : "a list of links (for links by position, --set radio.model=unit-disk)",
                ("range", costsByRange ? null : topology.Range),
                ("range_sd", spread)
            );
        }

        if (topology.Range is null && deployment.Ranges is null && (deployment.MeasuredLinks is null || costsByRange))
        {
            string purpose = deployment.MeasuredLinks is not null
                ? "to price a transmission under this energy model"
                : "to link the sensors, because the file gives only their positions";
            string hint = deployment.MeasuredLinks is not null
                ? ""
                : " If the file lists links, --set topology.format=edges.";
            throw new ScenarioException(
                "topology.range",
                $"is needed {purpose}. Give it in metres, as in --range 10.{hint}"
            );
        }
    }

    private static int FindSource(Scenario scenario, string[] ids)
    {
        if (scenario.Topology.RandomSource)
            return (int)(new CounterRng(scenario.Seed, "source").Uniform(0, 0) * ids.Length);
        if (scenario.Topology.Source is not { } id)
            return 0;
        return Array.IndexOf(ids, id) is >= 0 and int index
            ? index
            : throw new ScenarioException(
                "topology.source",
                $"is \"{id}\", but no sensor has that id. The first is \"{ids[0]}\"."
            );
    }
}
