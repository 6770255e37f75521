using System.Globalization;
using Emulator.Coordinator.Dynamics;
using Emulator.Coordinator.Metrics;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Runs;

/// <summary>Builds a run's result, its sensors' rows and its timeline, once all its reports are collected.</summary>
internal sealed class RunResultBuilder(
    Scenario scenario,
    Network network,
    NetworkDynamics dynamics,
    GroundTruth truth,
    ResultCollector collected
)
{
    private RunMetrics Metrics => collected.Metrics;

    public RunResult Build(Ending ending, SimTime now, IReadOnlyList<FinalStateReport>? reports, Execution execution)
    {
        if (reports is not null)
            Metrics.Ledger.Audit(reports);
        SensorFinalState?[] finalStates = BySensor(reports ?? []);
        PublishSensors(finalStates);

        RunResult result = Summarize(ending, now, execution);
        RowPublisher rows = collected.Rows;
        if (rows.Timeline is { } timeline)
            rows.Observer.OnTimeline(timeline.Build(result, now, reports is null ? null : finalStates, Metrics));
        return result with
        {
            Warnings =
            [
                .. new ScenarioWarnings(scenario, network, result).Find(
                    dynamics.Faults,
                    hasFinalStates: reports is not null
                ),
                .. collected.Reach.Warnings(result),
                .. collected.Traffic.Warnings(result),
                .. ResultWarnings.Of(result, Metrics),
                .. collected.Checks.Warnings(),
            ],
        };
    }

    private SensorFinalState?[] BySensor(IReadOnlyList<FinalStateReport> reports)
    {
        var states = new SensorFinalState?[network.Count];
        foreach (SensorFinalState state in reports.SelectMany(report => report.Sensors))
            states[state.Id.Index] = state;
        return states;
    }

    private void PublishSensors(SensorFinalState?[] states)
    {
        foreach (var (sensor, state) in states.Index())
        {
            decimal? energyLeft =
                state is { } known && network.HasBattery(sensor) ? scenario.Energy.ToUnits(known.Battery.Quanta) : null;
            collected.Rows.Observer.OnSensor(
                new SensorRow(
                    sensor,
                    energyLeft,
                    truth.DiedAt(sensor),
                    state?.DataSent,
                    state?.ControlSent,
                    state?.RadioOn.Seconds,
                    Metrics.DeliveriesOf(sensor, state)?.Delivered,
                    Metrics.DeliveriesOf(sensor, state)?.Missed
                )
            );
        }
    }

    private RunResult Summarize(Ending ending, SimTime now, Execution execution)
    {
        ProtocolAttribute protocol = ProtocolCatalog.Describe(scenario.Protocol);
        return new RunResult
        {
            Digest = collected.Digest.ToString("x16", CultureInfo.InvariantCulture),
            Seed = scenario.Seed,
            Protocol = protocol.Name,
            ProtocolAssembly = ProtocolCatalog.BuildOf(scenario.Protocol),
            Ended = ending,
            VirtualTimeS = now.Seconds,
            Topology = TopologyMetrics.OfRun(network),
            Broadcasts = Metrics.Broadcasts.Metrics,
            Readings = Metrics.Readings?.Metrics,
            Lifetime = Metrics.Lifetimes.Lifetime,
            Backbone = protocol.HasBackbone ? Metrics.Backbones.Summary : null,
            Frames = Metrics.Ledger.Frames with { ByKind = Metrics.Ledger.FramesByKind },
            Energy = Metrics.Ledger.Energy,
            Recovery = Metrics.Recovery.Metrics(Metrics.ControlSent),
            RecoveryTotal = Metrics.Recovery.Total,
            Counters = Metrics.Counters,
            Judged = collected.Checks.Judged,
            Skipped = collected.Checks.Skipped,
            InconclusiveChecks = [.. collected.Checks.Inconclusive()],
            Violations = collected.Checks.Violations,
            Warnings = [],
            Execution = execution with
            {
                ProtocolStack = collected.Checks.ProtocolStack,
                IsStuck = collected.Checks.IsStuck,
            },
        };
    }
}
