using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.Emcds;

/// <summary>What orders the sensors of a layer when the backbone is rebuilt.</summary>
internal enum Reorder
{
    Random,
    Degree,
    Energy,
}

[Protocol("mebs", "EMCDS, elected again whenever its relays run low or it stops reaching someone.", HasBackbone = true)]
internal sealed record MebsSettings : EmcdsSettings
{
    /// <summary>The purpose under which <see cref="Reorder.Random"/> draws, once per sensor and build.</summary>
    public const string ReorderDraw = "reorder";

    [Setting(RebuildingProtocol.ThresholdHelp, Min = 0, Max = 1)]
    public decimal Threshold { get; init; }

    [Setting(
        "Who is preferred in a rebuild: those who draw highest, those with most neighbours, or those with most energy."
    )]
    public Reorder Reorder { get; init; } = Reorder.Random;

    public override Protocol CreateProtocol(Sensor sensor) => new Mebs(sensor, this);
}

/// <summary>
/// Minimum-energy broadcast scheduling: EMCDS, elected again with a new key whenever a backbone ends.
/// </summary>
internal sealed class Mebs(Sensor sensor, MebsSettings settings)
    : RebuildingProtocol(sensor, settings, settings.Threshold)
{
    protected override long Key(int build, int degree) =>
        (build == 1 ? Reorder.Degree : settings.Reorder) switch
        {
            Reorder.Random => (long)(Sensor.Random(MebsSettings.ReorderDraw, build) * (1L << 53)),
            Reorder.Energy => Sensor.Battery.Quanta,
            _ => degree,
        };

    protected override RelaySelection CreateSelection(ElectionContext context) =>
        new EmcdsSelection(context, settings.Prune);
}
