using Emulator.Nodes.Api;

namespace Emulator.Nodes.Radio.Medium;

/// <summary>
/// The order in which frames are heard: by time, then sender, then the sender's own counter. None of these depends on
/// which region holds whom, which is why every split gives the same result. At one instant a sensor suffers faults
/// first, then boots, then takes an injected broadcast, then frames in this order, then timers in the order in which
/// they were set.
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
