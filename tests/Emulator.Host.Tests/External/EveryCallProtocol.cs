using System.Collections.Immutable;
using Emulator.Nodes.Api;

namespace Emulator.Host.Tests.External;

[Protocol(
    "every-call",
    "The twin of every_call.py.",
    HasBackbone = true,
    Serves = TrafficPattern.Broadcast | TrafficPattern.Collect
)]
internal sealed record EveryCallSettings : ProtocolSettings
{
    public override Protocol CreateProtocol(Sensor sensor) => new EveryCallProtocol(sensor);
}

/// <summary>Makes every call of the API, exactly as <c>every_call.py</c> does with its default settings.</summary>
internal sealed class EveryCallProtocol(Sensor sensor) : Protocol(sensor)
{
    private const int BeaconTimer = -1;
    private const int WakeTimer = -2;
    private const int ReportTimer = -3;

    private readonly SortedDictionary<int, long> _heard = [];
    private readonly Dictionary<int, SendId> _relays = [];
    private readonly HashSet<Reading> _readings = [];
    private readonly Queue<Reading> _unsent = [];
    private int _beacons;
    private SensorId? _parent;
    private Broadcast? _latest;

    private enum Mood
    {
        Calm = 0,
        Busy = 70,
    }

    public override void OnBoot()
    {
        Sensor s = Sensor;
        s.Count("boots", (s.BootCount * 1000) + (s.Storage["beacons"] ?? 0));
        SimTime delays = s.LongestHop + (s.CheckInterval ?? SimTime.Zero);
        s.Count("radio", delays.Microseconds + (s.FramesCanCollide ? 1 : 0) + (s.FramesCanFade ? 2 : 0));
        s.Count(
            "traffic",
            (s.TrafficInterval + (s.TrafficDeadline * 2)).Microseconds + s.DataFrameBytes + (int)s.Range
        );
        Energy costs = s.CostToTransmit(FrameClass.Data, 300) + (s.CostToReceive(FrameClass.Control, 20) * 2);
        s.Count("costs", costs.Quanta + (s.PaysForEveryCopy ? 1 : 0));
        s.Count("pattern", Array.IndexOf(Enum.GetValues<TrafficPattern>(), s.TrafficPattern));
        s.SetTimer(BeaconTimer, new SimTime((long)(s.Random("first ✓", s.BootCount) * 1_000_000)));
        if (!s.IsSource)
            return;
        s.DeclareElection(s.BootCount);
        s.DeclareRole(s.BootCount, isRelay: true, parent: null);
        s.DeclareSettled(s.BootCount);
    }

    public override void OnOriginate(Broadcast broadcast) =>
        _relays[broadcast.Number] = Sensor.Send(new Data(broadcast));

    public override void OnReading(Reading reading)
    {
        if (Sensor.IsSource)
        {
            Sensor.Deliver(reading);
        }
        else if (_readings.Add(reading))
        {
            Sensor.Count("readings", reading.Origin.Index * reading.Sequence);
            _unsent.Enqueue(reading);
            Sensor.SetTimer(ReportTimer, new SimTime((long)(Sensor.Random("report", _readings.Count) * 20_000)));
        }
    }

    public override void OnFrame(SensorId sender, Frame frame)
    {
        Sensor s = Sensor;
        if (s.Signal is var (rssi, snr))
            s.Count("signal", (long)(Math.Floor(rssi * 4) + Math.Floor(snr * 8)));
        switch (frame)
        {
            case Beacon beacon:
                _heard[sender.Index] = beacon.Count;
                s.Count(
                    "fields",
                    beacon.Heard.Sum(pair => pair.Count) + beacon.Blob.Sum(b => b) + beacon.Level + (int)beacon.Mood
                );
                s.Count("spots", beacon.Spot is var (x, label) ? (long)Math.Floor(x) + (label?.Length ?? 0) : 0);
                if (beacon.Latest is { } latest)
                    s.Deliver(latest);
                break;
            case Report report:
                OnReading(report.Reading);
                break;
            case HTTPReceipt receipt:
                s.Count(double.IsPositiveInfinity(receipt.Etx) ? "infinite" : "finite");
                break;
            case Data(var broadcast) when !_relays.ContainsKey(broadcast.Number):
                _parent = sender;
                _latest = broadcast;
                s.Deliver(broadcast);
                _relays[broadcast.Number] = s.Send(frame);
                s.Count("left", s.Battery.Quanta % 1000);
                s.SetTimer(broadcast.Number, new SimTime((long)(s.Random("wait", -broadcast.Number) * 20_000)));
                break;
            case Data(var broadcast) when s.Withdraw(_relays[broadcast.Number]):
                s.Count("withdrawn");
                break;
        }
    }

    public override void OnOverhear(SensorId sender, SensorId destination, Frame frame) =>
        Sensor.Count("overheard", (sender.Index * 3) + (destination.Index * 5));

    public override void OnSendCompleted(SendResult result)
    {
        Sensor.Count($"outcome{(int)result.Outcome}", result.Id.Number + result.Transmissions);
        if (result is not { IsGivenUp: true, Frame: HTTPReceipt receipt })
            return;
        Sensor.Record("gave-up", $"{receipt.Number} to {result.Destination?.Index} at {Sensor.Now.Microseconds}");
        Sensor.DeclareRepair(receipt.Number % 2 == 0);
    }

    public override void OnTimer(int timer)
    {
        switch (timer)
        {
            case WakeTimer:
                Sensor.SwitchRadio(isOn: true);
                break;
            case ReportTimer:
                while (_unsent.TryDequeue(out Reading? reading))
                    Sensor.Transmit(new Report(reading));
                break;
            case BeaconTimer:
                SendBeacon();
                break;
            default:
                var receipt = new HTTPReceipt(timer, timer % 2 == 1 ? double.PositiveInfinity : -0.0);
                Sensor.Send(receipt, _parent, Sensor.MaxPowerDbm - 1.5);
                break;
        }
    }

    private void SendBeacon()
    {
        Sensor s = Sensor;
        s.Storage["beacons"] = ++_beacons;
        s.Transmit(
            new Beacon(
                _beacons * -999,
                s.IsAble,
                Level: 200,
                _heard.Count > 0 ? Mood.Busy : Mood.Calm,
                _parent,
                s.Position is { } place ? new Spot(place.X, _beacons % 2 == 1 ? "é" : null) : null,
                [.. _heard.Select(pair => new Pair(new SensorId(pair.Key), pair.Value))],
                [(byte)_beacons, 255],
                _latest
            )
        );
        s.DeclareRole(1, s.IsAble, _parent);
        s.SetTimer(BeaconTimer, SimTime.FromSeconds(7));
        if (s.Random("nap", _beacons) >= 0.2)
            return;
        s.SwitchRadio(isOn: false);
        s.Count("left", s.Battery.Quanta % 1000);
        s.SetTimer(WakeTimer, SimTime.FromSeconds(1));
    }

    private readonly record struct Spot(double X, string? Label);

    private readonly record struct Pair(SensorId Sensor, long Count);

    private sealed record Beacon(
        long Count,
        bool IsAble,
        byte Level,
        Mood Mood,
        SensorId? Parent,
        Spot? Spot,
        ImmutableArray<Pair> Heard,
        ImmutableArray<byte> Blob,
        Broadcast? Latest
    ) : Frame;

    private sealed record Report(Reading Reading) : Frame;

    private sealed record Data(Broadcast Broadcast) : Frame;

    private sealed record HTTPReceipt(int Number, double Etx) : Frame;
}
