using Emulator.Nodes.Api;
using Emulator.Nodes.Determinism;
using Emulator.Nodes.Frames;

namespace Emulator.Nodes.Testing;

/// <summary>The <see cref="Sensor"/> that a protocol sees in a <see cref="TestNetwork"/>.</summary>
internal sealed class TestSensorRuntime(TestNetwork network, TestSensor owner, int index) : Sensor
{
    private const int PayloadBytes = 32;

    private readonly FrameMeter _meter = new(PayloadBytes, bytes => bytes);

    // Each running timer has a token, by which a scheduled event can tell that it was cancelled or replaced.
    private readonly Dictionary<int, object> _timers = [];

    // What the sensor has done at one instant, for the limits that stop a protocol in an endless loop.
    private SimTime _instant;
    private int _framesAtInstant;
    private int _timersAtInstant;

    public List<int> Delivered { get; } = [];

    public List<Reading> Collected { get; } = [];

    public List<long> Settled { get; } = [];

    public Dictionary<string, long> Counters { get; } = [];

    public override SensorId Id => new(index);

    public override bool IsSource => index == 0;

    public override double Range => 0;

    public override SimTime Now => network.Now;

    public override SimTime LongestHop => network.LongestHop;

    public override bool FramesCanCollide => false;

    public override bool FramesCanFade => network.FramesCanFade;

    public override SimTime? CheckInterval => network.CheckInterval;

    public override SignalStrength? Signal => owner.Radio.Signal;

    public override double? MaxPowerDbm => network.GainDb is null ? null : 0;

    public override Location? Position => owner.Position;

    public override int BootCount => owner.BootCount;

    public override TrafficPattern TrafficPattern => network.TrafficPattern;

    public override SimTime TrafficInterval => network.TrafficInterval;

    public override SimTime TrafficDeadline => network.TrafficInterval * 5;

    public override Energy Battery => owner.Battery;

    public override int DataFrameBytes => FrameMeter.HeaderBytes + PayloadBytes;

    public override bool PaysForEveryCopy => false;

    public void Reset() => _timers.Clear();

    public override Energy CostToTransmit(FrameClass frameClass, int bytes) => new(IsCharged(frameClass) ? 4 : 0);

    public override Energy CostToReceive(FrameClass frameClass, int bytes) => new(IsCharged(frameClass) ? 1 : 0);

    public override double Random(string purpose, long number) =>
        CounterRng.ForProtocol(network.Seed, purpose).Uniform(index, number);

    public override void Transmit(Frame frame) => owner.Radio.Transmit(Prepare(frame));

    public override SendId Send(Frame frame, SensorId? destination = null, double? powerDbm = null)
    {
        ProtocolContract.CheckSend(this, destination, powerDbm);
        return owner.Radio.Send(Prepare(frame), destination, powerDbm ?? 0);
    }

    public override bool Withdraw(SendId send) => owner.Radio.Withdraw(send);

    public override void SwitchRadio(bool isOn) => owner.Radio.IsOn = isOn;

    public override void SetTimer(int timer, SimTime delay)
    {
        ProtocolContract.CheckTimerDelay(delay);
        object token = new();
        _timers[timer] = token;
        network.Schedule(delay, TestNetwork.TimerRank, () => FireTimer(timer, token));
    }

    public override void CancelTimer(int timer) => _timers.Remove(timer);

    public override void Deliver(Broadcast broadcast)
    {
        if (!Delivered.Contains(broadcast.Number))
            Delivered.Add(broadcast.Number);
    }

    public override void Deliver(Reading reading)
    {
        ProtocolContract.CheckMayDeliver(this, reading);
        Collected.Add(reading);
    }

    public override void DeclareElection(long election) => ProtocolContract.CheckMayDeclareElection(this);

    public override void DeclareRole(long election, bool isRelay, SensorId? parent)
    {
        owner.IsRelay = isRelay;
        owner.Parent = parent;
    }

    public override void DeclareSettled(long election)
    {
        ProtocolContract.CheckMayDeclareElection(this);
        Settled.Add(election);
    }

    public override void DeclareRepair(bool isRelay) => owner.IsRelay = isRelay;

    public override void Count(string counter, long amount = 1) =>
        Counters[counter] = Counters.GetValueOrDefault(counter) + amount;

    public override void Record(string name, string message)
    {
        ProtocolContract.CheckEventName(name);
        Count(name);
    }

    private OutgoingFrame Prepare(Frame frame)
    {
        AdvanceInstant();
        long maxFrames = ProtocolContract.MaxFramesPerWindow(LongestHop, TrafficInterval);
        ProtocolContract.CheckFrameCount(++_framesAtInstant, maxFrames, LongestHop);
        FrameMeasure measure = _meter.Measure(frame); // Throws for a frame that a run could not encode.
        return new OutgoingFrame(network.EncodesFrames ? _meter.RoundTrip(frame) : frame, measure);
    }

    private bool IsCharged(FrameClass frameClass) => frameClass == FrameClass.Data && !IsSource;

    private void FireTimer(int timer, object token)
    {
        if (_timers.GetValueOrDefault(timer) != token)
            return;
        AdvanceInstant();
        ProtocolContract.CheckTimerCount(++_timersAtInstant);
        owner.Protocol!.OnTimer(timer);
    }

    private void AdvanceInstant()
    {
        if (_instant == Now)
            return;
        _instant = Now;
        _framesAtInstant = 0;
        _timersAtInstant = 0;
    }
}
