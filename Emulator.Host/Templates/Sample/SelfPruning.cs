using System.Collections.Immutable;
using Emulator.Nodes.Api;

namespace Sample;

[Protocol("sample", "Repeats a broadcast only if it knows a neighbour that no earlier copy has reached.")]
internal sealed record SelfPruningSettings : ProtocolSettings
{
    [Setting("The longest that a sensor listens for other copies before it decides.", Above = 0, Max = 10)]
    public SimTime Wait { get; init; } = SimTime.FromMilliseconds(50);

    [Setting("Say HELLO again this often. With 0 a sensor says it only when it boots.", Min = 0, Max = 86_400)]
    public SimTime Beacon { get; init; } = SimTime.FromSeconds(30);

    public override Protocol CreateProtocol(Sensor sensor) => new SelfPruning(sensor, this);
}

/// <summary>Makes the sender known to its neighbours.</summary>
internal sealed record Hello : Frame;

/// <summary>Carries a broadcast, and lists the sensors that this copy should reach.</summary>
internal sealed record Relayed(Broadcast Broadcast, ImmutableArray<int> Reaches) : Frame;

internal sealed class SelfPruning(Sensor sensor, SelfPruningSettings settings) : Protocol(sensor)
{
    // A broadcast's timer has its number, and those begin at 1.
    private const int BeaconTimer = 0;

    private readonly DuplicateFilter _seen = new();
    private readonly SortedSet<int> _neighbours = [];
    private readonly Dictionary<int, (Broadcast Broadcast, HashSet<int> Reached)> _waiting = [];

    public override void OnBoot() => SayHello();

    public override void OnOriginate(Broadcast broadcast)
    {
        _seen.IsNew(broadcast);
        Send(broadcast);
    }

    public override void OnFrame(SensorId sender, Frame frame)
    {
        _neighbours.Add(sender.Index);
        if (frame is not Relayed(var broadcast, var reaches))
            return;
        if (_seen.IsNew(broadcast))
        {
            Sensor.Deliver(broadcast);
            _waiting[broadcast.Number] = (broadcast, []);
            double fraction = Sensor.Random("wait", broadcast.Number);
            Sensor.SetTimer(broadcast.Number, new SimTime((long)(fraction * settings.Wait.Microseconds)));
        }

        if (_waiting.TryGetValue(broadcast.Number, out var held))
            held.Reached.UnionWith([sender.Index, .. reaches]);
    }

    public override void OnTimer(int timer)
    {
        if (timer == BeaconTimer)
            SayHello();
        else if (_waiting.Remove(timer, out var held) && !held.Reached.IsSupersetOf(_neighbours))
            Send(held.Broadcast);
        else
            Sensor.Count("pruned");
    }

    private void SayHello()
    {
        Sensor.Transmit(new Hello());
        if (settings.Beacon > SimTime.Zero)
            Sensor.SetTimer(BeaconTimer, settings.Beacon);
    }

    private void Send(Broadcast broadcast) => Sensor.Transmit(new Relayed(broadcast, [.. _neighbours]));
}
