using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Collection;

/// <summary>A reading that waits at a forwarder.</summary>
/// <param name="Reading">The payload.</param>
/// <param name="Hops">CTP's "time has lived": how many sensors have received it.</param>
internal readonly record struct QueuedReading(Reading Reading, byte Hops);

/// <summary>What a <see cref="ReadingQueue"/> needs to know of the tree that it forwards along.</summary>
internal interface IUpwardRoute
{
    /// <summary>The next hop, or null while there is none.</summary>
    SensorId? Parent { get; }

    Frame CreateFrame(QueuedReading reading);

    /// <summary>Reports how a frame to a parent ended. The route may change its parent in response.</summary>
    void OnSent(in SendResult result);
}

/// <summary>
/// The forwarding engine of a collection tree. It sends one reading at a time to the parent, retries it until it is
/// acknowledged, and drops duplicates. At the source it delivers.
/// </summary>
/// <param name="sensor">Its owner.</param>
/// <param name="route">The tree.</param>
/// <param name="timer">The number of the sensor timer that it uses.</param>
/// <param name="capacity">How many readings it holds.</param>
/// <param name="maxTransmissions">A reading is dropped once it has been sent so often with no ACK.</param>
internal sealed class ReadingQueue(Sensor sensor, IUpwardRoute route, int timer, int capacity, int maxTransmissions)
{
    public const int DefaultCapacity = 32;
    public const int DefaultTransmissions = 32;

    /// <summary>How many forwarded readings are remembered, to recognise their duplicates.</summary>
    private const int CacheSize = 32;

    /// <summary>
    /// A reading that keeps coming back is dropped. Lost ACKs make copies of it, which would otherwise multiply.
    /// </summary>
    private const int MaxPasses = 3;

    private const int MaxBackoffDoublings = 7;

    private readonly Queue<QueuedReading> _waiting = new();
    private readonly Queue<QueuedReading> _cache = new();
    private bool _isSending;
    private SimTime? _pausedUntil;
    private int _transmissions;
    private int _failuresInARow;
    private long _draws;

    /// <summary>
    /// About the time for one frame or train and its ACK. Under carrier sense that is far less than the longest hop.
    /// </summary>
    public SimTime FrameTime { get; } =
        sensor.CheckInterval ?? new SimTime(sensor.LongestHop.Microseconds / (sensor.FramesCanCollide ? 5 : 1));

    /// <summary>Takes one of this sensor's own readings.</summary>
    public void Originate(Reading reading) => Add(new QueuedReading(reading, Hops: 0));

    /// <summary>
    /// Takes a reading from a child. A copy that comes round a loop has more hops, so it is not taken for a duplicate.
    /// </summary>
    public void Receive(Reading reading, byte hops)
    {
        var copy = new QueuedReading(reading, (byte)(hops + 1));
        if (_cache.Contains(copy) || _waiting.Any(each => each.Reading == reading))
        {
            sensor.Count("duplicates_suppressed");
        }
        else if (sensor.IsSource)
        {
            sensor.Deliver(reading);
            Remember(copy);
        }
        else if (hops == byte.MaxValue || _cache.Count(each => each.Reading == reading) >= MaxPasses)
        {
            sensor.Count("dropped_looping");
        }
        else
        {
            Add(copy);
        }
    }

    /// <summary>Sends nothing for this long, and for up to as long again. It never shortens a pause.</summary>
    public void Pause(SimTime time)
    {
        double share = sensor.Random("pause", _draws++);
        SimTime delay = time + new SimTime((long)(share * time.Microseconds));
        if (sensor.Now + delay <= _pausedUntil)
            return;
        _pausedUntil = sensor.Now + delay;
        sensor.SetTimer(timer, delay);
    }

    public void OnTimer()
    {
        _pausedUntil = null;
        SendNext();
    }

    /// <summary>Must also be called when the route has found a parent.</summary>
    public void SendNext()
    {
        if (_isSending || _pausedUntil is not null || _waiting.Count == 0 || route.Parent is not { } parent)
            return;
        _isSending = true;
        sensor.Send(route.CreateFrame(_waiting.Peek()), parent);
    }

    public void OnSendCompleted(in SendResult result)
    {
        _isSending = false;
        _transmissions += Math.Max(1, result.Transmissions);
        bool isOver = !result.IsGivenUp || result.Outcome == SendOutcome.BatteryLow;
        if (isOver || _transmissions >= maxTransmissions)
        {
            QueuedReading reading = _waiting.Dequeue();
            _transmissions = 0;
            if (result.IsGivenUp)
                sensor.Count(isOver ? "dropped_battery_low" : "dropped_no_ack");
            Remember(reading);
        }

        // Where frames collide, the next one waits until the last has gone on. Each failure doubles the wait.
        _failuresInARow = isOver ? 0 : Math.Min(_failuresInARow + 1, MaxBackoffDoublings);
        if (sensor.FramesCanCollide || _failuresInARow > 0)
            Pause(FrameTime * (1 << _failuresInARow));
        route.OnSent(result);
        SendNext();
    }

    private void Add(QueuedReading reading)
    {
        if (_waiting.Count == capacity)
            sensor.Count("dropped_queue_full");
        else
            _waiting.Enqueue(reading);
        SendNext();
    }

    private void Remember(QueuedReading reading)
    {
        if (_cache.Count == CacheSize)
            _cache.Dequeue();
        _cache.Enqueue(reading);
    }
}
