using Emulator.Nodes.Api;

namespace Emulator.Nodes.Testing;

/// <summary>
/// Runs a protocol on a few sensors for a unit test, with no actors or threads. Sensor 0 is the source. Frames cost
/// nothing and never collide, and an exception in the protocol comes out of the call that caused it.
/// </summary>
public sealed class TestNetwork
{
    // The order of events within an instant, as in a run. Frames come before timers, ranked by their sender's index.
    internal const int BootRank = -2;
    internal const int InjectionRank = -1;
    internal const int MacRank = int.MaxValue - 1;
    internal const int TimerRank = int.MaxValue;

    private const int MaxEventsPerInstant = 1_000_000;

    private readonly PriorityQueue<Action, (SimTime Time, int Rank, long Order)> _events = new();
    private long _order;
    private int _broadcasts;
    private int _readings;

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

    /// <summary>The sensors, by index.</summary>
    public IReadOnlyList<TestSensor> Sensors { get; }

    /// <summary>How long the network has run.</summary>
    public SimTime Now { get; private set; }

    /// <summary>Fixes the sensors' random numbers.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>
    /// The maximum one-hop delay that sensors are told. It is also the delay of every frame, unless
    /// <see cref="Channel"/> is set.
    /// </summary>
    public SimTime LongestHop { get; init; } = SimTime.FromMilliseconds(1);

    /// <summary>
    /// The interval between broadcasts that sensors are told. Broadcasts come only from <c>Originate</c>.
    /// </summary>
    public SimTime TrafficInterval { get; init; } = SimTime.FromSeconds(10);

    /// <summary>
    /// Whether sensors are told that the radio is lossy. Frames are lost only by <see cref="Channel"/>.
    /// </summary>
    public bool FramesCanFade { get; init; }

    /// <summary>
    /// Whether each transmission is encoded and decoded, as in a run, so that receivers get a copy and not the sender's
    /// object. Turn it on to find code that compares frames or their <c>ImmutableArray</c>s by reference.
    /// </summary>
    public bool EncodesFrames { get; init; }

    /// <summary>
    /// Given a sender, a receiver and a frame, returns the delay of each copy that arrives. No delays lose the frame,
    /// and two duplicate it. ACKs pass through it too.
    /// </summary>
    public Func<SensorId, SensorId, Frame, IEnumerable<SimTime>> Channel { get; set; }

    /// <summary>
    /// Given a sender and a receiver, returns the gain in dB from one to the other, such as -90. If it is null, sensors
    /// have no signal strength. Frames are lost only by <see cref="Channel"/>, however weak they are.
    /// </summary>
    public Func<SensorId, SensorId, double>? GainDb { get; set; }

    /// <summary>The noise floor from which a frame's SNR is worked out.</summary>
    public double NoiseDbm { get; init; } = -107;

    /// <summary>
    /// How long a frame given to <see cref="Sensor.Send"/> waits before each transmission, during which it can be
    /// withdrawn.
    /// </summary>
    public SimTime AccessDelay { get; init; }

    /// <summary>
    /// Given a sender and a frame for <see cref="Sensor.Send"/>, says whether the MAC gives it up because the channel
    /// is busy.
    /// </summary>
    public Func<SensorId, Frame, bool> IsChannelBusy { get; set; } = (_, _) => false;

    /// <summary>The check interval that sensors are told. No radio sleeps here.</summary>
    public SimTime? CheckInterval { get; init; }

    /// <summary>The pattern that sensors are told.</summary>
    public TrafficPattern TrafficPattern { get; init; } = TrafficPattern.SourceBroadcast;

    /// <summary>Gives the source the next broadcast, as soon as the network next runs.</summary>
    public Broadcast Originate() => Originate(origin: 0);

    /// <summary>Gives the sensor with that index the next broadcast, as soon as the network next runs.</summary>
    public Broadcast Originate(int origin)
    {
        TestSensor sensor = Sensors[origin];
        var broadcast = new Broadcast(++_broadcasts);
        Schedule(SimTime.Zero, InjectionRank, () => sensor.Protocol?.OnOriginate(broadcast));
        return broadcast;
    }

    /// <summary>Has the sensor with that index make its next reading, as soon as the network next runs.</summary>
    public Reading MakeReading(int origin)
    {
        TestSensor sensor = Sensors[origin];
        var reading = new Reading(++_readings, new SensorId(origin), ++sensor.ReadingsMade);
        Schedule(SimTime.Zero, InjectionRank, () => sensor.Protocol?.OnReading(reading));
        return reading;
    }

    /// <summary>Processes every event that is due within that time.</summary>
    public void RunFor(SimTime duration)
    {
        SimTime end = Now + duration;
        int eventsAtThisInstant = 0;
        while (_events.TryPeek(out Action? action, out var due) && due.Time <= end)
        {
            eventsAtThisInstant = due.Time == Now ? eventsAtThisInstant + 1 : 0;
            if (eventsAtThisInstant > MaxEventsPerInstant)
                throw new InvalidOperationException($"The protocol keeps time from passing at {Now}.");
            _events.Dequeue();
            Now = due.Time;
            action();
        }

        Now = end;
    }

    internal void Schedule(SimTime delay, int rank, Action action)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(delay.Microseconds, nameof(delay));
        _events.Enqueue(action, (Now + delay, rank, _order++));
    }
}
