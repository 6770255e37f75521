using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Backbones.Common;

/// <summary>
/// Sends control frames. One frame often makes a whole neighbourhood answer, so where frames can collide each sensor
/// holds its frames back for a random time. Elsewhere they go at once.
/// </summary>
internal sealed class JitterQueue(Sensor sensor, BackboneTuning tuning)
{
    /// <summary>A list of so many neighbours doubles a control frame's airtime.</summary>
    private const int DenseNeighbourhood = 40;

    private List<Frame>? _held;
    private long _draws;

    public BackboneTuning Tuning => tuning;

    /// <summary>Whether the radio is of a kind that loses frames with no fault.</summary>
    public bool IsLossy { get; } = sensor.FramesCanFade || sensor.FramesCanCollide;

    /// <summary>The most neighbours that this sensor has shared the channel with in an election.</summary>
    public int Contenders { get; set; }

    /// <summary>The longest from <see cref="Send"/> until a neighbour has the frame.</summary>
    public SimTime HopTime => sensor.LongestHop + MaxJitter;

    /// <summary>The same for a data frame, which few neighbours send.</summary>
    public SimTime DataHopTime => sensor.LongestHop + DataJitter;

    public SimTime DataJitter => sensor.FramesCanCollide ? tuning.MaxJitter : SimTime.Zero;

    /// <summary>A time in which every neighbour can send one short frame.</summary>
    public SimTime ShortFrameJitter =>
        sensor.FramesCanCollide ? SimTime.Max(tuning.MaxJitter, tuning.JitterPerNeighbour * Contenders) : SimTime.Zero;

    /// <summary>The most NACKs, and the most answers, in one election. More neighbours mean more to wait for.</summary>
    public long NackBudget => ScaledByDensity(tuning.MaxNacks);

    private SimTime MaxJitter => new(ScaledByDensity(ShortFrameJitter.Microseconds));

    /// <summary>A random time of up to <paramref name="limit"/>.</summary>
    public SimTime RandomDelay(SimTime limit) => new((long)(sensor.Random("wait", _draws++) * limit.Microseconds));

    public void Send(Frame frame, int copies = 1)
    {
        if (!sensor.FramesCanCollide)
        {
            for (int copy = 0; copy < copies; copy++)
                sensor.Transmit(frame);
            return;
        }

        if ((_held ??= []).Count == 0)
            sensor.SetTimer(TimerIds.Jitter, RandomDelay(MaxJitter));
        if (!_held.Contains(frame))
            _held.AddRange(Enumerable.Repeat(frame, copies));
    }

    public void OnTimer()
    {
        _held!.ForEach(sensor.Transmit);
        _held.Clear();
    }

    private long ScaledByDensity(long value) => value * Math.Max(DenseNeighbourhood, Contenders) / DenseNeighbourhood;
}
