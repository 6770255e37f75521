using Emulator.Coordinator.Metrics;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Traffic;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Runs;

/// <summary>
/// Measures what faults cost by a paired comparison: after a run with faults, the same scenario and seed are run
/// without them. Runs are deterministic, so every difference between the two is caused by the faults.
/// </summary>
/// <param name="setup">The run with faults.</param>
/// <param name="result">Its result.</param>
/// <param name="periods">Its costs over time.</param>
internal sealed class FaultFreeTwin(RunSetup setup, RunResult result, CostPeriods periods)
{
    /// <summary>
    /// A run that a fault ends, as by draining a battery, may last almost for ever without it. So the twin is abandoned
    /// after ten times the broadcasts and a margin.
    /// </summary>
    private readonly long _maxBroadcasts = (10L * result.Broadcasts.Sent) + 1000;

    public RunSetup Setup
    {
        get
        {
            TrafficSettings traffic = setup.Scenario.Traffic;
            bool canRunTooLong = traffic.MaxBroadcasts > _maxBroadcasts;
            return setup with
            {
                Scenario = setup.Scenario with { Faults = [] },
                Trace = false,
                Captures = false,
                KeepsTimeline = false,
                InterruptAt = canRunTooLong
                    ? new InjectionSchedule(setup.Scenario).TimeOf(_maxBroadcasts + 1)
                    : SimTime.Never,
                PeriodStarts = periods.Starts,
            };
        }
    }

    /// <summary>A twin is run only if a fault began and the run came to a proper end.</summary>
    public static bool IsWanted(Scenario scenario, RunResult result) =>
        scenario.Checks.Twin
        && result is { Recovery.Count: > 0, Ended: not Ending.Interrupted }
        && !ProtocolFailed(result);

    /// <summary>
    /// Returns the first run's result, with its extra costs over the twin where they could be measured.
    /// </summary>
    public RunResult Compare(RunResult twin, CostPeriods twinPeriods)
    {
        RunResult timed = result with
        {
            Execution = result.Execution with
            {
                TwinS = Math.Round(twin.Execution.RunS - result.Execution.RunS, 4),
                Recoveries = Math.Max(result.Execution.Recoveries, twin.Execution.Recoveries),
                PeakMib = Math.Max(result.Execution.PeakMib, twin.Execution.PeakMib),
                Failure = twin.Execution.Failure,
                IsStuck = twin.Execution.IsStuck,
            },
        };
        if (ProtocolFailed(twin))
            return Warn(timed, "Without the faults the protocol throws or hangs, so their extra cost is not known.");
        if (twin.Ended == Ending.Interrupted && twin.VirtualTimeS < Setup.InterruptAt.Seconds)
            return timed with { Execution = timed.Execution with { TwinInterrupted = true } };
        if (twin.Ended == Ending.Interrupted)
        {
            return Warn(
                timed,
                $"Without the faults the run had not ended after {_maxBroadcasts:N0} broadcasts, "
                    + "so their extra cost is not known. Set traffic.broadcasts to measure it."
            );
        }

        RunResult compared = WithExtraCosts(timed, twinPeriods);
        if (twin.Broadcasts.Sent == result.Broadcasts.Sent)
            return compared;
        return Warn(
            compared,
            $"Without the faults the run sends {twin.Broadcasts.Sent:N0} broadcasts and not "
                + $"{result.Broadcasts.Sent:N0}, so their extra cost compares runs of different lengths."
        );
    }

    private static bool ProtocolFailed(RunResult run) =>
        run.Execution is { IsStuck: true } or { ProtocolStack: not null };

    private static RunResult Warn(RunResult run, string warning) => run with { Warnings = [.. run.Warnings, warning] };

    private RunResult WithExtraCosts(RunResult run, CostPeriods twinPeriods)
    {
        var extra = periods.ExtraOver(twinPeriods);
        HashSet<FaultId> sharing = periods.SharingCostsOver(twinPeriods);
        RecoveryMetrics[] recovery =
        [
            .. run.Recovery.Select(fault =>
                fault with
                {
                    ExtraControlFrames = extra[new FaultId(fault.Fault, fault.Occurrence)].ControlFrames,
                    ExtraDeliveriesMissed = extra[new FaultId(fault.Fault, fault.Occurrence)].DeliveriesMissed,
                    ExtraIsShared = sharing.Contains(new FaultId(fault.Fault, fault.Occurrence)),
                }
            ),
        ];
        RecoveryTotal total = run.RecoveryTotal! with
        {
            ExtraControlFrames = recovery.Sum(fault => fault.ExtraControlFrames),
            ExtraDeliveriesMissed = recovery.Sum(fault => fault.ExtraDeliveriesMissed),
        };
        RunResult compared = run with { Recovery = recovery, RecoveryTotal = total };
        return sharing.Count == 0
            ? compared
            : Warn(
                compared,
                "Some faults overlap, so their extra costs are equal shares of a joint cost, whichever caused it. "
                    + "The total is exact. To measure one fault, run it alone."
            );
    }
}
