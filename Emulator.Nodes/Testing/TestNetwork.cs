using Emulator.Nodes.Api;

namespace Emulator.Nodes.Testing;

/// <summary>
/// Runs a protocol on a few sensors for a unit test, with no actors or threads. Sensor 0 is the source. Frames cost
/// nothing and never collide, and an exception in the protocol comes out of the call that caused it.
/// </summary>
public sealed class TestNetwork
{
    // Within an instant, as in a run. Frames come between the last two, by their senders' indices.
    internal const int BootRank = -2;
    internal const int InjectionRank = -1;
    internal const int TimerRank = int.MaxValue;

    private const int MaxEventsPerInstant = 1_000_000;

    private readonly PriorityQueue<Action, (SimTime Time, int Rank, long Order)> _events = new();
    private long _order;
    private int _broadcasts;

    /// <summary>Makes the sensors. They boot as soon as the network runs.</summary>
    /// <param name="protocol">What they run.</param>
    /// <param name="links">
    /// The pairs that hear each other. The sensors are those from 0 to the highest that is named.
    /// </param>
    public TestNetwork(ProtocolSettings protocol, IEnumerable<(int, int)> links)
    {
        ILookup<int, int> neighbours = links
            .SelectMany(link => new[] { link, (link.Item2, link.Item1) })
            .Distinct()
            .ToLookup(link => link.Item1, link => link.Item2);
        int count = 1 + neighbours.Select(sensor => sensor.Key).DefaultIfEmpty().Max();
        Sensors =
        [
            .. Enumerable
                .Range(0, count)
                .Select(index => new TestSensor(this, protocol, index, [.. neighbours[index].Order()])),
        ];
        Channel = (_, _, _) => [LongestHop];
    }

    /// <summary>By index.</summary>
    public IReadOnlyList<TestSensor> Sensors { get; }

    /// <summary>How long the network has run.</summary>
    public SimTime Now { get; private set; }

    /// <summary>Fixes the sensors' random numbers.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>What sensors are told, and how long a frame takes unless <see cref="Channel"/> is set.</summary>
    public SimTime LongestHop { get; init; } = SimTime.FromMilliseconds(1);

    /// <summary>What sensors are told. Broadcasts come only from <see cref="Originate"/>.</summary>
    public SimTime TrafficInterval { get; init; } = SimTime.FromSeconds(10);

    /// <summary>What sensors are told. Frames are lost only by <see cref="Channel"/>.</summary>
    public bool FramesCanFade { get; init; }

    /// <summary>
    /// Given a sender, a receiver and a frame, the delay of each copy that arrives. None loses the frame, and two
    /// repeat it.
    /// </summary>
    public Func<SensorId, SensorId, Frame, IEnumerable<SimTime>> Channel { get; set; }

    /// <summary>Gives the source the next broadcast, as soon as the network runs on.</summary>
    public Broadcast Originate()
    {
        var broadcast = new Broadcast(++_broadcasts);
        Schedule(SimTime.Zero, InjectionRank, () => Sensors[0].Protocol?.OnOriginate(broadcast));
        return broadcast;
    }

    /// <summary>Lets everything happen that is due within that time.</summary>
    public void RunFor(SimTime duration)
    {
        SimTime end = Now + duration;
        for (int events = 0; _events.TryPeek(out Action? action, out var due) && due.Time <= end; action())
        {
            events = due.Time == Now ? events + 1 : 0;
            if (events > MaxEventsPerInstant)
                throw new InvalidOperationException($"The protocol keeps time from passing at {Now}.");
            _events.Dequeue();
            Now = due.Time;
        }

        Now = end;
    }

    internal void Schedule(SimTime delay, int rank, Action action)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(delay.Microseconds, nameof(delay));
        _events.Enqueue(action, (Now + delay, rank, _order++));
    }
}
