using Emulator.Nodes.Api;

namespace Emulator.Nodes.Radio.Medium;

/// <summary>
/// The total order of receptions: by time, then sender, then the sender's frame counter. None of these depends on the
/// split into regions, which is why every split gives the same result. Within one instant a sensor handles faults
/// first, then its boot, an injected broadcast, frames in this order, and last timers in the order in which they were
/// set.
/// </summary>
internal readonly record struct ArrivalOrder(SimTime Time, SensorId Sender, long Counter) : IComparable<ArrivalOrder>
{
    public int CompareTo(ArrivalOrder other)
    {
        if (Time != other.Time)
            return Time < other.Time ? -1 : 1;
        return Sender != other.Sender ? Sender.Index - other.Sender.Index : Counter.CompareTo(other.Counter);
    }
}
