using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>Holds a sensor's role, decides how many copies of a new broadcast it sends, and sends them.</summary>
internal sealed class Forwarder(Sensor sensor, JitterQueue queue, LinkEstimator? links)
{
    private const int MaxUndecided = 8;

    private List<int>? _undecided;
    private List<(SimTime Due, Packet Packet, CopyFlags Flags)>? _waiting;

    /// <summary>Whether the last broadcast came from a sender that this relay forwards for.</summary>
    private bool? _wasSelected;

    /// <summary>Its role in the backbone that carries the broadcasts.</summary>
    public Role? Role { get; private set; }

    /// <summary>
    /// Set once the network is known to be imperfect. From then on copies are <see cref="Tagged.Data"/>.
    /// </summary>
    public RelayLease? Lease { get; set; }

    /// <summary>Set on every copy.</summary>
    public CopyFlags Flags { get; set; }

    /// <summary>Whether the latest broadcast was flooded for want of a backbone.</summary>
    public bool IsFlooding { get; set; }

    /// <summary>A relay that forwards only for some, and did not forward the last broadcast, does not count.</summary>
    public bool IsRelay => IsFlooding || Lease?.Copies > 0 || (Role is { IsRelay: true } && _wasSelected != false);

    public void SetRole(Role role)
    {
        Role = role;
        _wasSelected = null;
    }

    /// <summary>How many copies to send, now that a copy has come from that sensor.</summary>
    public int CopiesToSend(SensorId sender, int number, bool isNew)
    {
        if (!isNew && _undecided?.Remove(number) != true)
            return 0;
        if (IsFlooding)
            return CanAffordCopy ? 1 : 0;
        if (Lease is { Copies: > 0 and var adopted })
            return CanAffordCopy ? adopted + (Role is { IsRelay: true, Filter: null } ? 1 : 0) : 0;
        if (Role is not { IsRelay: true })
            return 0;
        bool isSelected = Role.Filter?.Selectors.Contains(sender) != false;
        bool stops = _wasSelected == true && !isSelected;
        _wasSelected = isSelected;

        // On a lossless radio only repair changes who is heard first, and others may rely on this relay until they are
        // asked.
        if (stops && !queue.IsLossy && Lease?.TryAddCopy() == true)
            return 1;
        if (Role.Filter?.Symmetric.Contains(sender) == false)
            _undecided = [.. (_undecided ?? []).TakeLast(MaxUndecided), number];
        return isSelected ? 1 : 0;
    }

    /// <summary>Sends each copy after a random wait, where frames can collide.</summary>
    public void Send(in Packet packet, int copies, bool isFirstAtOnce = false)
    {
        SimTime[] waits = [.. Enumerable.Range(0, copies).Select(_ => queue.RandomDelay(queue.DataJitter)).Order()];
        if (isFirstAtOnce)
            waits[0] = SimTime.Zero;
        CopyFlags last = CopyFlags.Last | (Lease!.IsRetiring && !IsFlooding ? CopyFlags.Retiring : CopyFlags.None);
        _waiting ??= [];
        for (int copy = 0; copy < copies; copy++)
        {
            SimTime due = sensor.Now + waits[copy];
            int place = _waiting.FindLastIndex(other => other.Due <= due) + 1;
            _waiting.Insert(place, (due, packet, copy == copies - 1 ? last : CopyFlags.None));
        }

        OnTimer();
    }

    public bool IsAboutToSend(int number) => _waiting?.Exists(copy => copy.Packet.Broadcast.Number == number) == true;

    public void OnTimer()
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

        // Under a real MAC the usual hop is far shorter than the longest.
        long hop = sensor.LongestHop.Microseconds / (sensor.FramesCanCollide ? 8 : 1);
        long ageMs = ((sensor.Now - packet.Injected).Microseconds + hop + 999) / 1000;
        byte sequence = links?.NextSequence() ?? 0;
        sensor.Transmit(
            new Tagged.Data(sequence, packet.Broadcast, packet.Backbone, ageMs, packet.Hops, Flags | flags)
        );
    }

    private bool CanAffordCopy => sensor.Battery >= sensor.CostToTransmit(FrameClass.Data, sensor.DataFrameBytes);
}
