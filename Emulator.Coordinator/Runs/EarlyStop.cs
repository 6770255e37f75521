using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Runs;

/// <summary>
/// Decides where a run stops inside a horizon. Regions have clocks of their own, so they pause, and then all go on to
/// the latest of them. A protocol's failure must end the run one lookahead later on every split, so if some region had
/// passed that time, the run is repeated up to it.
/// </summary>
internal sealed class EarlyStop(SimTime lookahead)
{
    private SensorEvent[] _failures = [];

    /// <summary>The time at which a repeated run stops.</summary>
    public SimTime Limit { get; private set; } = SimTime.Never;

    /// <summary>The time that all regions can reach, given that each has paused or has finished its horizon.</summary>
    public SimTime CommonTime(IEnumerable<RegionReport> reports, SimTime horizon) =>
        SimTime.Min(
            horizon,
            reports
                .Select(report =>
                    report is RegionPaused paused
                        ? SimTime.Max(paused.Clock, paused.Failure + lookahead ?? SimTime.Zero)
                        : horizon
                )
                .Aggregate(SimTime.Max)
        );

    /// <summary>
    /// Returns whether the regions have run too far past a failure, and if so sets <see cref="Limit"/>.
    /// </summary>
    public bool MustRepeat(HorizonReport[] reports)
    {
        SensorEvent[] failures = [.. reports.SelectMany(report => report.Events).Where(each => each.IsFailure)];

        // A command that exits or hangs need not do so again.
        bool allThrew = failures.All(each => each.Kind == SensorEventKind.ProtocolThrew);
        if (Limit != SimTime.Never || failures is [] || !allThrew)
            return false;
        SimTime end = failures.Select(each => each.Time).Aggregate(SimTime.Min) + lookahead;
        if (reports[0].Reached <= end)
            return false;
        Limit = end;
        _failures = [.. failures.Where(each => each.Time < end)];
        return true;
    }

    /// <summary>Adds the first run's failures if a protocol that is not deterministic did not fail again.</summary>
    public HorizonReport[] WithFailures(HorizonReport[] reports) =>
        reports[0].Reached == Limit && !reports.Any(report => report.Events.Any(each => each.IsFailure))
            ? [reports[0] with { Events = [.. reports[0].Events, .. _failures] }, .. reports[1..]]
            : reports;
}
