using Emulator.Nodes.Api;

namespace Emulator.Nodes.Testing;

/// <summary>One sensor of a <see cref="TestNetwork"/>: what it has done, and what a test can do to it.</summary>
public sealed class TestSensor
{
    private readonly TestNetwork _network;
    private readonly ProtocolSettings _settings;
    private readonly TestSensorRuntime _runtime;
    private int _crashes;

    internal TestSensor(TestNetwork network, ProtocolSettings settings, int index, int[] neighbours)
    {
        _network = network;
        _settings = settings;
        _runtime = new TestSensorRuntime(network, this, index, neighbours);
        Reboot();
    }

    /// <summary>Its protocol instance, or null before it boots and while it is crashed.</summary>
    public Protocol? Protocol { get; private set; }

    /// <summary>
    /// What it reads as its battery. It is told that a broadcast costs 1 to receive and 4 to send, and is never
    /// charged.
    /// </summary>
    public Energy Battery { get; set; } = new(1000);

    /// <summary>Every frame that it has transmitted.</summary>
    public IReadOnlyList<Frame> Sent => _runtime.Sent;

    /// <summary>The numbers of the broadcasts that it has delivered, each once.</summary>
    public IReadOnlyList<int> Delivered => _runtime.Delivered;

    /// <summary>The elections that it has declared settled.</summary>
    public IReadOnlyList<long> Settled => _runtime.Settled;

    /// <summary>What it has counted. Each event that it records counts 1 under its name.</summary>
    public IReadOnlyDictionary<string, long> Counters => _runtime.Counters;

    /// <summary>The role that it declared last, if any.</summary>
    public bool? IsRelay { get; internal set; }

    /// <summary>The parent that it declared last.</summary>
    public SensorId? Parent { get; internal set; }

    /// <summary>Stops it, and wipes its memory and timers.</summary>
    public void Crash()
    {
        Protocol = null;
        _crashes = _crashes + 1;
        _runtime.Reset();
    }

    /// <summary>Restarts it with a new protocol instance, as soon as the network next runs.</summary>
    public void Reboot()
    {
        Crash();
        int crashes = _crashes;
        _network.Schedule(SimTime.Zero, TestNetwork.BootRank, () =>
        {
            if (_crashes == crashes)
                (Protocol = _settings.CreateProtocol(_runtime)).OnBoot();
        });
    }

    internal void Hear(SensorId sender, Frame frame)
    {
        if (_runtime.IsListening)
            Protocol?.OnFrame(sender, frame);
    }
}
