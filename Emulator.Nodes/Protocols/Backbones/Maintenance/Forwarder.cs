using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>Holds a sensor's role, decides how many copies of a new broadcast it sends, and sends them.</summary>
internal sealed class Forwarder(Sensor sensor, JitterQueue queue, LinkEstimator? links)
{
    private const int MaxUndecided = 8;

    /// <summary>Under a sender filter, the broadcasts that have come only over one-way links so far.</summary>
    private List<int>? _undecided;

    /// <summary>The copies that wait out their jitter, soonest first.</summary>
    private List<(SimTime Due, Packet Packet, CopyFlags Flags)>? _waiting;

    /// <summary>Whether the last broadcast came from a sender that this relay forwards for.</summary>
    private bool? _wasSelected;

    /// <summary>The role in the backbone that carries the broadcasts.</summary>
    public Role? Role { get; private set; }

    /// <summary>Null until local repair starts. From then on copies are <see cref="Tagged.Data"/>.</summary>
    public RelayLease? Lease { get; set; }

    /// <summary>The flags that every copy carries.</summary>
    public CopyFlags Flags { get; set; }

    /// <summary>Whether the latest broadcast was flooded because there is no backbone.</summary>
    public bool IsFlooding { get; set; }

    /// <summary>A relay with a sender filter counts only if it forwarded the last broadcast.</summary>
    public bool IsRelay => IsFlooding || Lease?.Copies > 0 || (Role is { IsRelay: true } && _wasSelected != false);

    private bool CanAffordCopy => sensor.Battery >= sensor.CostToTransmit(FrameClass.Data, sensor.DataFrameBytes);

    public void SetRole(Role role)
    {
        Role = role;
        _wasSelected = null;
    }

    /// <summary>Decides how many copies to send, now that a copy has come from that sender.</summary>
    public int CopiesToSend(SensorId sender, int number, bool isNew)
    {
        if (!isNew && _undecided?.Remove(number) != true)
            return 0;
        if (IsFlooding)
            return CanAffordCopy ? 1 : 0;
        if (Lease is { Copies: > 0 })
        {
            int electedCopies = Role is { IsRelay: true, Filter: null } ? 1 : 0;
            return CanAffordCopy ? Lease.Copies + electedCopies : 0;
        }

        if (Role is not { IsRelay: true })
            return 0;
        bool isSelected = Role.Filter is null || Role.Filter.Selectors.Contains(sender);
        bool wouldStop = _wasSelected == true && !isSelected && sensor.TrafficPattern == TrafficPattern.SourceBroadcast;
        _wasSelected = isSelected;

        // With one origin on a lossless radio, only a repair changes who is heard first. Others may rely on this relay,
        // so it takes a lease.
        if (wouldStop && !queue.IsLossy && Lease?.TryAddCopy() == true)
            return 1;
        if (Role.Filter is not null && !Role.Filter.Symmetric.Contains(sender))
            _undecided = [.. (_undecided ?? []).TakeLast(MaxUndecided), number];
        return isSelected ? 1 : 0;
    }

    /// <summary>Sends each copy after a random wait where frames can collide, and at once elsewhere.</summary>
    public void Send(in Packet packet, int copies, bool isFirstAtOnce = false)
    {
        SimTime[] waits = [.. Enumerable.Range(0, copies).Select(_ => queue.RandomDelay(queue.DataJitter)).Order()];
        if (isFirstAtOnce)
            waits[0] = SimTime.Zero;
        CopyFlags lastFlags = CopyFlags.Last;
        if (Lease!.IsRetiring && !IsFlooding)
            lastFlags |= CopyFlags.Retiring;
        _waiting ??= [];
        for (int copy = 0; copy < copies; copy++)
        {
            SimTime due = sensor.Now + waits[copy];
            int index = _waiting.FindLastIndex(other => other.Due <= due) + 1;
            _waiting.Insert(index, (due, packet, copy == copies - 1 ? lastFlags : CopyFlags.None));
        }

        SendDueCopies();
    }

    public bool IsAboutToSend(int number) => _waiting?.Exists(copy => copy.Packet.Broadcast.Number == number) == true;

    public void SendDueCopies()
    {
        while (_waiting is [var (due, packet, flags), ..] && due <= sensor.Now)
        {
            _waiting.RemoveAt(0);
            Transmit(packet, flags);
        }

        if (_waiting is [var next, ..])
            sensor.SetTimer(TimerIds.Forward, next.Due - sensor.Now);
    }

    public void Transmit(in Packet packet, CopyFlags flags)
    {
        if (packet.HasExpired(sensor))
            return;

        // The age includes this hop, and is rounded up. Under a real MAC the usual hop is far shorter than the longest.
        long hopMicroseconds = sensor.LongestHop.Microseconds / (sensor.FramesCanCollide ? 8 : 1);
        long ageMs = ((sensor.Now - packet.Injected).Microseconds + hopMicroseconds + 999) / 1000;
        byte sequence = links?.NextSequence() ?? 0;
        sensor.Transmit(
            new Tagged.Data(sequence, packet.Broadcast, packet.Backbone, ageMs, packet.Hops, Flags | flags)
        );
    }
}
