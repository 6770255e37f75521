using Emulator.Coordinator.Faults;
using Emulator.Coordinator.Results;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Metrics;

/// <summary>
/// What each fault cost. A broadcast is whole if it reached everyone that it could, and someone. A fault is followed
/// from its start to the first whole broadcast after its end, or after its start if it has no end.
/// </summary>
internal sealed class FaultRecoveryTracker
{
    private readonly List<Entry> _entries = [];

    public void Begin(Fault fault, long controlSent) => _entries.Add(new Entry(fault, controlSent));

    public void Add(in ClosedBroadcast broadcast)
    {
        SimTime time = broadcast.Row.Time;
        foreach (Entry entry in _entries.Where(entry => entry.ControlFrames is null && entry.Fault.Start <= time))
        {
            Fault fault = entry.Fault;
            if (broadcast.Missed.Count > 0 || broadcast.Injection.ExpectedReceivers.Count == 0)
            {
                entry.Missed = entry.Missed + 1;
                entry.IsBroken = true;
                continue;
            }

            if (entry.IsBroken)
                entry.Longest = SimTime.Max(entry.Longest, time - (fault.End <= time ? fault.End : fault.Start));
            entry.IsBroken = false;
            if (fault.End <= time || fault.End == SimTime.Never)
                entry.ControlFrames = broadcast.Injection.ControlSent - entry.ControlAtStart;
        }
    }

    /// <summary>
    /// A fault that the run did not see the recovery from has no time, and its frames are counted to the end.
    /// </summary>
    public IReadOnlyList<RecoveryMetrics> Metrics(long controlSent) =>
        [
            .. _entries
                .OrderBy(entry => entry.Fault.Number)
                .Select(entry => new RecoveryMetrics(
                    entry.Fault.Number,
                    entry.ControlFrames is null ? null : entry.Longest.Seconds,
                    entry.Missed,
                    entry.ControlFrames ?? controlSent - entry.ControlAtStart
                )),
        ];

    private sealed record Entry(Fault Fault, long ControlAtStart)
    {
        public int Missed { get; set; }

        public bool IsBroken { get; set; }

        public SimTime Longest { get; set; }

        /// <summary>Set when it is over.</summary>
        public long? ControlFrames { get; set; }
    }
}
