using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.Emcds;

/// <summary>The key that orders the sensors of a layer when the backbone is rebuilt.</summary>
internal enum Reorder
{
    Random,
    Degree,
    Energy,
}

[Protocol(
    "mebs",
    "EMCDS, elected again whenever its relays run low or it stops reaching someone.",
    HasBackbone = true,
    Serves = TrafficPattern.Broadcast | TrafficPattern.Collect
)]
internal sealed record MebsSettings : EmcdsSettings
{
    /// <summary>The name of the random stream that <see cref="Reorder.Random"/> draws from, once a build.</summary>
    public const string ReorderDraw = "reorder";

    [Setting(RebuildingProtocol.ThresholdHelp, Min = 0, Max = 1)]
    public decimal Threshold { get; init; }

    [Setting(
        "Who is preferred in a rebuild: those who draw highest, those with most neighbours, "
            + "or those with most energy."
    )]
    public Reorder Reorder { get; init; } = Reorder.Random;

    public override Protocol CreateProtocol(Sensor sensor) => new Mebs(sensor, this);
}

/// <summary>
/// Minimum-energy broadcast scheduling (Sensors 13(4), 2013, section 4.2). <see cref="EmcdsSelection"/> builds a
/// backbone, <see cref="RebuildingProtocol"/> decides when to rebuild it, and this class gives each build its key.
/// </summary>
internal sealed class Mebs(Sensor sensor, MebsSettings settings)
    : RebuildingProtocol(sensor, settings, settings.Threshold)
{
    /// <summary>The first build uses the degree. Rebuilds use the <c>reorder</c> setting.</summary>
    protected override long Key(int build, int degree)
    {
        if (build == 1)
            return degree;
        return settings.Reorder switch
        {
            Reorder.Random => (long)(Sensor.Random(MebsSettings.ReorderDraw, build) * (1L << 53)),
            Reorder.Energy => Sensor.Battery.Quanta,
            _ => degree,
        };
    }

    protected override RelaySelection CreateSelection(ElectionContext context) =>
        new EmcdsSelection(context, settings.Prune);
}
