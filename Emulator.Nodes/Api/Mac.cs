namespace Emulator.Nodes.Api;

/// <summary>The choices of <c>radio.mac</c>.</summary>
public enum Mac
{
    /// <summary>Frames take no airtime and never collide.</summary>
    Ideal,

    /// <summary>Pure ALOHA: a sensor sends at once, and frames can collide.</summary>
    Aloha,

    /// <summary>
    /// The unslotted CSMA-CA of IEEE 802.15.4: a sensor backs off at random, and listens before it sends.
    /// </summary>
    Csma,

    /// <summary>
    /// CSMA with low-power listening: radios sleep between channel checks, and a sender repeats its frame until every
    /// neighbour has checked.
    /// </summary>
    Lpl,
}
