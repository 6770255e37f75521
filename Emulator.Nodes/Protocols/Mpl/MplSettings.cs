using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Common;

namespace Emulator.Nodes.Protocols.Mpl;

/// <summary>The parameters of RFC 7731, section 5.4.</summary>
[Protocol(
    "mpl",
    "RFC 7731: each broadcast spreads under a Trickle timer of its own, and control messages reveal the missing ones."
)]
internal sealed record MplSettings : ProtocolSettings
{
    [Setting("Whether a sensor forwards a new broadcast before any neighbour shows that it lacks it.")]
    public bool Proactive { get; init; } = true;

    [Setting("A broadcast's shortest Trickle interval. Ten usual hops, unless given.", Min = 0.0001, Max = 86_400)]
    public SimTime? DataImin { get; init; }

    [Setting("A broadcast's longest Trickle interval. The shortest, unless given.", Min = 0.0001, Max = 86_400)]
    public SimTime? DataImax { get; init; }

    [Setting("So many copies in an interval keep a sensor quiet. 0 means that none do.", Min = 0)]
    public int DataK { get; init; } = 1;

    [Setting("For how many intervals a broadcast is forwarded.", Min = 1, Max = 1000)]
    public int DataExpirations { get; init; } = 3;

    [Setting(
        "The control timer's shortest interval. Ten longest hops or 100ms, unless given.",
        Min = 0.0001,
        Max = 86_400
    )]
    public SimTime? ControlImin { get; init; }

    [Setting("The control timer's longest interval.", Min = 0.0001, Max = 86_400)]
    public SimTime ControlImax { get; init; } = SimTime.FromSeconds(300);

    [Setting("So many consistent control messages in an interval keep a sensor quiet. 0 means that none do.", Min = 0)]
    public int ControlK { get; init; } = 1;

    [Setting("For how many intervals control messages follow any news. With 0 there are none.", Min = 0, Max = 1000)]
    public int ControlExpirations { get; init; } = 10;

    [Setting("How long a sensor remembers an origin after its last new broadcast.", Min = 1, Max = 1e9)]
    public SimTime SeedLifetime { get; init; } = SimTime.FromSeconds(1800);

    [Setting("How many broadcasts a sensor buffers.", Min = 1, Max = 60)]
    public int Buffer { get; init; } = 8;

    public override Protocol CreateProtocol(Sensor sensor) => new MplForwarder(sensor, this);

    /// <summary>Under carrier sense a usual hop has far fewer backoffs than the longest.</summary>
    public TrickleParameters DataTrickle(Sensor sensor)
    {
        int longestToUsual = sensor is { FramesCanCollide: true, CheckInterval: null } ? 8 : 1;
        SimTime imin = DataImin ?? new SimTime(sensor.LongestHop.Microseconds * 10 / longestToUsual);
        return new TrickleParameters(imin, DataImax ?? imin, DataK, DataExpirations);
    }

    /// <summary>
    /// Ten hops of the ideal MAC would stop the timer within 10 s, and a sensor that suppression has passed over is
    /// found only while it runs.
    /// </summary>
    public TrickleParameters ControlTrickle(Sensor sensor)
    {
        SimTime imin = ControlImin ?? SimTime.Max(sensor.LongestHop * 10, SimTime.FromMilliseconds(100));
        return new TrickleParameters(imin, ControlImax, ControlK, ControlExpirations);
    }
}
