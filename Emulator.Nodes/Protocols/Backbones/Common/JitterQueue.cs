using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Backbones.Common;

/// <summary>
/// Sends control frames with random jitter. One frame often makes a whole neighbourhood answer, so where frames can
/// collide each sensor holds its frames back for a random time. Elsewhere they go at once.
/// </summary>
internal sealed class JitterQueue(Sensor sensor, BackboneTuning tuning)
{
    /// <summary>A list of this many neighbours doubles a control frame's airtime. Beyond it, waits grow.</summary>
    private const int DenseNeighbourhood = 40;

    private List<Frame>? _held;
    private long _draws;

    public BackboneTuning Tuning => tuning;

    /// <summary>Whether the radio loses frames even without a fault, by fading or by collisions.</summary>
    public bool IsLossy { get; } = sensor.FramesCanFade || sensor.FramesCanCollide;

    /// <summary>The largest number of neighbours that this sensor has shared the channel with in an election.</summary>
    public int Contenders { get; set; }

    /// <summary>The maximum one-hop delay of a control frame, from <see cref="Send"/> to its reception.</summary>
    public SimTime HopTime => sensor.LongestHop + MaxJitter;

    /// <summary>The maximum one-hop delay of a data frame. It needs less jitter, as few neighbours send it.</summary>
    public SimTime DataHopTime => sensor.LongestHop + DataJitter;

    public SimTime DataJitter => sensor.FramesCanCollide ? tuning.DataJitter(sensor.CheckInterval) : SimTime.Zero;

    /// <summary>A time in which every neighbour can send one short frame.</summary>
    public SimTime ShortFrameJitter =>
        sensor.FramesCanCollide
            ? SimTime.Max(DataJitter, tuning.NeighbourJitter(sensor.CheckInterval) * Contenders)
            : SimTime.Zero;

    /// <summary>The limit on NACKs, and on answers, in one election. It grows with the number of neighbours.</summary>
    public long NackBudget => ScaledByDensity(tuning.MaxNacks);

    private SimTime MaxJitter => new(ScaledByDensity(ShortFrameJitter.Microseconds));

    /// <summary>Draws a uniformly random time below <paramref name="limit"/>.</summary>
    public SimTime RandomDelay(SimTime limit) => new((long)(sensor.Random("wait", _draws++) * limit.Microseconds));

    public void Send(Frame frame, int copies = 1)
    {
        if (!sensor.FramesCanCollide)
        {
            for (int copy = 0; copy < copies; copy++)
                sensor.Transmit(frame);
            return;
        }

        _held ??= [];
        if (_held.Count == 0)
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
