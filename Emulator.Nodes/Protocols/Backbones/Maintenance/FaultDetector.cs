using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>
/// Judges, on a lossless radio, why broadcasts have stopped coming. An election, low batteries or a disconnected
/// backbone are ordinary causes, which <see cref="GlobalRepair"/> handles. If none of them applies, the cause must be a
/// fault or movement, and the sensor changes to <see cref="LocalRepair"/>.
/// </summary>
internal sealed class FaultDetector(
    Sensor sensor,
    JitterQueue queue,
    ElectionParticipant participant,
    RelayOptions options
)
{
    /// <summary>With a shorter interval, the source's pause before an election would look like a fault.</summary>
    private const int MinIntervalInHops = 200;

    private readonly Energy _batteryAtBoot = sensor.Battery;

    /// <summary>Whether control frames or idling cost energy. A relay cannot then foresee its death exactly.</summary>
    private bool? _paysBeyondBroadcasts;
    private bool _isRebuildDue;

    public void OnElection() => _isRebuildDue = false;

    public void OnElected() => _paysBeyondBroadcasts ??= sensor.Battery < _batteryAtBoot;

    public void OnRebuildDue() => _isRebuildDue = true;

    /// <summary>Whether only a fault or movement can explain that broadcasts do not come.</summary>
    public bool IsSilenceUnexplained(Role? role, Beat lastBeat)
    {
        if (!options.Repairs || options.MayDisconnect)
            return false;
        if (!participant.HasFinished || role is not { HasWithdrawn: false } || _isRebuildDue)
            return false;
        return !MayBatteriesBeLow(lastBeat.Broadcast) && sensor.TrafficInterval >= queue.HopTime * MinIntervalInHops;
    }

    /// <summary>Whether a relay that began with this sensor's battery could have spent half of it by now.</summary>
    private bool MayBatteriesBeLow(int broadcasts)
    {
        if (_paysBeyondBroadcasts != true)
            return false;
        Int128 spentOnRelaying = (Int128)Role.RelayCostOf(sensor, copies: 1).Quanta * broadcasts;
        return spentOnRelaying > sensor.Battery.Quanta - (_batteryAtBoot.Quanta / 2);
    }
}
