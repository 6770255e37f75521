using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones;

/// <summary>Which sensors are preferred as relays. The lower index wins a tie.</summary>
internal enum Priority
{
    Id,
    Degree,
    Energy,
    Random,
}

/// <summary>
/// The settings of a selection rule that works with any priority. To add such a rule, derive from this record and from
/// <see cref="RelaySelection"/>.
/// </summary>
internal abstract record RankedSettings : BackboneSettings
{
    [Setting(
        "Who is preferred as a relay: those first in the topology, with most neighbours, with most energy, "
            + "or who draw highest for this build."
    )]
    public Priority Priority { get; init; }

    [Setting(RebuildingProtocol.ThresholdHelp, Min = 0, Max = 1)]
    public decimal Threshold { get; init; }

    public abstract RelaySelection CreateSelection(ElectionContext context);

    public override Protocol CreateProtocol(Sensor sensor) => new RankedProtocol(sensor, this);
}

/// <summary>Runs a selection rule with the same rebuilds and repairs as MEBS, so that only the rule differs.</summary>
internal sealed class RankedProtocol(Sensor sensor, RankedSettings settings)
    : RebuildingProtocol(sensor, settings, settings.Threshold)
{
    protected override long Key(int build, int degree) =>
        settings.Priority switch
        {
            Priority.Degree => degree,
            Priority.Energy => Sensor.Battery.Quanta,
            Priority.Random => (long)(Sensor.Random("priority", build) * (1 << 20)),
            _ => 0,
        };

    protected override RelaySelection CreateSelection(ElectionContext context) => settings.CreateSelection(context);
}
