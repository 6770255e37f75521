using Emulator.Nodes.Api;

namespace Emulator.Nodes.Radio.Macs;

/// <summary>The MAC's duplicate rejection: it remembers each unicast for as long as a retry of it can come.</summary>
internal sealed class RepeatFilter
{
    private readonly HashSet<(SensorId Sender, int Sequence)> _seen = [];
    private readonly Queue<((SensorId, int) Key, SimTime Heard)> _byAge = new();

    public bool IsNew(SensorId sender, int sequence, SimTime now, SimTime retention)
    {
        while (_byAge.TryPeek(out var oldest) && now - oldest.Heard > retention)
            _seen.Remove(_byAge.Dequeue().Key);
        if (!_seen.Add((sender, sequence)))
            return false;
        _byAge.Enqueue(((sender, sequence), now));
        return true;
    }
}
