using Emulator.Nodes.Api;
using Emulator.Nodes.Determinism;
using Emulator.Nodes.Frames;

namespace Emulator.Nodes.Testing;

/// <summary>What a protocol sees of a <see cref="TestSensor"/>.</summary>
internal sealed class TestSensorRuntime(TestNetwork network, TestSensor owner, int index, int[] neighbours) : Sensor
{
    private const int PayloadBytes = 32;

    private readonly Dictionary<int, object> _timers = [];

    public List<Frame> Sent { get; } = [];

    public List<int> Delivered { get; } = [];

    public List<long> Settled { get; } = [];

    public Dictionary<string, long> Counters { get; } = [];

    public bool IsListening { get; private set; } = true;

    public override SensorId Id => new(index);

    public override bool IsSource => index == 0;

    public override double Range => 0;

    public override SimTime Now => network.Now;

    public override SimTime LongestHop => network.LongestHop;

    public override bool FramesCanCollide => false;

    public override bool FramesCanFade => network.FramesCanFade;

    public override SimTime TrafficInterval => network.TrafficInterval;

    public override SimTime TrafficDeadline => network.TrafficInterval * 5;

    public override Energy Battery => owner.Battery;

    public override int DataFrameBytes => FrameMeter.HeaderBytes + PayloadBytes;

    public override bool PaysForEveryCopy => false;

    public void Reset()
    {
        _timers.Clear();
        IsListening = true;
    }

    public override Energy CostToTransmit(FrameClass frameClass, int bytes) =>
        new(frameClass == FrameClass.Data && !IsSource ? 4 : 0);

    public override Energy CostToReceive(FrameClass frameClass, int bytes) =>
        new(frameClass == FrameClass.Data && !IsSource ? 1 : 0);

    public override double Random(string purpose, long number) =>
        CounterRng.ForProtocol(network.Seed, purpose).Uniform(index, number);

    public override void Transmit(Frame frame)
    {
        FrameKind.Of(frame.GetType()); // Throws for a frame that a run could not encode.
        Sent.Add(frame);
        foreach (int neighbour in neighbours)
        {
            foreach (SimTime delay in network.Channel(Id, new SensorId(neighbour), frame))
                network.Schedule(delay, index, () => network.Sensors[neighbour].Hear(Id, frame));
        }
    }

    public override void SwitchRadio(bool isOn) => IsListening = isOn;

    public override void SetTimer(int timer, SimTime delay)
    {
        object setting = _timers[timer] = new();
        network.Schedule(delay, TestNetwork.TimerRank, Fire);

        void Fire()
        {
            if (_timers.GetValueOrDefault(timer) == setting)
                owner.Protocol!.OnTimer(timer);
        }
    }

    public override void CancelTimer(int timer) => _timers.Remove(timer);

    public override void Deliver(Broadcast broadcast)
    {
        if (!Delivered.Contains(broadcast.Number))
            Delivered.Add(broadcast.Number);
    }

    public override void DeclareElection(long election) { }

    public override void DeclareRole(long election, bool isRelay, SensorId? parent)
    {
        owner.IsRelay = isRelay;
        owner.Parent = parent;
    }

    public override void DeclareSettled(long election) => Settled.Add(election);

    public override void DeclareRepair(bool isRelay) => owner.IsRelay = isRelay;

    public override void Count(string counter, long amount = 1) =>
        Counters[counter] = Counters.GetValueOrDefault(counter) + amount;

    public override void Record(string name, string message) => Count(name);
}
