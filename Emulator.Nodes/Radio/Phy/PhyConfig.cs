using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;

namespace Emulator.Nodes.Radio.Phy;

/// <summary>The radio settings that the physical layer needs, and the times that follow from them.</summary>
/// <param name="UsesAirtime">Whether a frame occupies the channel for a time, and so can collide.</param>
/// <param name="Fragments">Whether a frame over 127 bytes is sent as several.</param>
/// <param name="MaxJitter">The maximum random delay that is added to each copy.</param>
/// <param name="Lookahead">The time from the decision to send until the first bit arrives.</param>
/// <param name="TransmitRatio">The probability that a frame gets on the air. Every link's PRR includes it.</param>
/// <param name="CheckInterval">The time between channel checks, or 0 if radios do not sleep between them.</param>
/// <param name="Sinr">Null under a model with no signal strength.</param>
internal sealed record PhyConfig(
    bool UsesAirtime,
    bool Fragments,
    SimTime MaxJitter,
    SimTime Lookahead,
    double TransmitRatio,
    SimTime CheckInterval,
    SinrConfig? Sinr
)
{
    public bool SendsTrains { get; } = CheckInterval > SimTime.Zero;

    /// <summary>How long after the end of a unicast its sender waits for the ACK.</summary>
    public SimTime AckWait => (UsesAirtime ? Ieee802154.AckWait : Lookahead) + (MaxJitter * 2);

    public SimTime Airtime(int bytes) => UsesAirtime ? Ieee802154.Airtime(bytes) : SimTime.Zero;

    /// <summary>How many copies follow the first in a whole train.</summary>
    public int Repeats(int bytes) => SendsTrains ? LowPowerListening.Copies(bytes, CheckInterval) - 1 : 0;

    /// <summary>How long a frame, or its train, occupies the channel.</summary>
    public SimTime SignalLength(MacFrameType type, int bytes) =>
        SendsTrains && type != MacFrameType.Ack ? LowPowerListening.TrainLength(bytes, CheckInterval) : Airtime(bytes);

    /// <summary>The time from the decision to send a frame until its last bit has arrived.</summary>
    public SimTime TransmitTime(in OutgoingFrame frame) =>
        Lookahead + SignalLength(frame.Header.Type, frame.Measure.Bytes);

    /// <summary>The pause after a frame. Only the SINR model has one.</summary>
    public SimTime InterframeSpace(int bytes) => Sinr is null ? SimTime.Zero : Ieee802154.InterframeSpace(bytes);

    /// <summary>The longest time from the decision to send a frame until the MAC may begin on the next.</summary>
    public SimTime BusyTime(in OutgoingFrame frame) =>
        TransmitTime(frame)
        + (frame.Header.Type == MacFrameType.Unicast ? AckWait : InterframeSpace(frame.Measure.Bytes));
}
