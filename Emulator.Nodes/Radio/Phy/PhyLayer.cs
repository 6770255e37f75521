using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Nodes.Radio.Phy;

/// <summary>
/// One sensor's half-duplex physical layer, where a copy of a frame is received, lost or collides. A copy has collided
/// if it would have been received on an otherwise silent channel.
/// </summary>
internal abstract class PhyLayer(SensorId self, PhyContext context)
{
    private ReceiveQueue _received = new();

    /// <summary>When <see cref="RunEvent"/> must next be called.</summary>
    public SimTime EventDue { get; protected set; } = SimTime.Never;

    /// <summary>When there is next an event, or a received copy for <see cref="TakeNext"/>.</summary>
    public SimTime NextDue => SimTime.Min(EventDue, _received.NextDue);

    protected SensorId Self { get; } = self;

    protected PhyContext Context { get; } = context;

    protected LossModel LossModel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Self, Context.Config, Context.Rng);
    }

    /// <summary>Handles the first bit of a signal. Even one that cannot be received occupies the channel.</summary>
    /// <param name="signal">The frame on the air.</param>
    /// <param name="link">The link from its sender.</param>
    /// <param name="conditions">The impairments that apply to every link.</param>
    /// <param name="isListening">Whether the sensor and its radio are on.</param>
    public abstract void BeginReception(
        in Transmission signal,
        LinkState link,
        in ChannelConditions conditions,
        bool isListening
    );

    /// <summary>Turns the radio to sending, during which it receives nothing.</summary>
    public abstract void BeginTransmission(SimTime now, SimTime end, in ChannelConditions conditions);

    /// <summary>Says that a transmission ends sooner than was planned.</summary>
    public virtual void EndTransmission(SimTime now) { }

    /// <summary>The clear channel assessment (CCA) that ends now.</summary>
    public abstract bool IsChannelClear(SimTime now);

    /// <summary>Runs the event that is due, such as the end of a frame.</summary>
    public virtual void RunEvent(SimTime now, in ChannelConditions conditions) { }

    /// <summary>How long a radio that sleeps has been awake since the last call, apart from what it received.</summary>
    public virtual SimTime TakeListeningTime() => SimTime.Zero;

    public void TakeNext(out Reception copy) => _received.TakeNext(out copy);

    /// <summary>Discards all that is being received, because the radio goes off.</summary>
    public virtual void Clear(SimTime now)
    {
        foreach (Reception waiting in _received.Items)
            Context.Tracer?.Copy(now, waiting.Copy, Self, CopyOutcome.Asleep, waiting.Level);
        _received.Clear();
        EventDue = SimTime.Never;
    }

    /// <summary>Queues a received copy for the protocol, with any delay, jitter and duplicate.</summary>
    protected void Accept(in Transmission signal, int level, SimTime end, in ChannelConditions conditions)
    {
        LossModel loss = LossModel;
        SimTime due = end + conditions.Delay + loss.Jitter(signal, isDuplicate: false);
        _received.Add(signal, level, due);
        if (loss.IsDuplicated(signal, conditions))
            _received.Add(signal, level, due + Context.Config.Lookahead + loss.Jitter(signal, isDuplicate: true));
    }

    protected Transmission Revoke(SensorId sender, long counter) => _received.Remove(sender, counter);

    /// <summary>Counts and traces a copy that was not received. One that finds the radio off is only traced.</summary>
    protected void Miss(
        in Transmission signal,
        LinkState link,
        CopyOutcome outcome,
        SimTime now,
        SensorId? interferer = null
    )
    {
        if (outcome == CopyOutcome.Lost)
            Context.Counters.For(signal).Lost++;
        else if (outcome == CopyOutcome.Collided)
            Context.Counters.For(signal).Collided++;
        Context.Tracer?.Copy(now, signal, Self, outcome, link.Level - signal.Header.Attenuation, interferer);
    }
}
