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
        _runtime = new TestSensorRuntime(network, this, index);
        Radio = new TestRadio(network, this, new SensorId(index), neighbours);
        Reboot();
    }

    /// <summary>Its protocol instance, or null before it boots and while it is crashed.</summary>
    public Protocol? Protocol { get; private set; }

    /// <summary>
    /// What it reads as its battery. It is told that a broadcast costs 1 to receive and 4 to send, and is never
    /// charged.
    /// </summary>
    public Energy Battery { get; set; } = new(1000);

    /// <summary>What it reads as its position.</summary>
    public Location? Position { get; set; }

    /// <summary>Its storage, which a crash leaves as it is.</summary>
    public PersistentStorage Storage => _runtime.Storage;

    /// <summary>How many times it has booted.</summary>
    public int BootCount { get; private set; }

    /// <summary>Every frame that it has transmitted, with each retry and without ACKs.</summary>
    public IReadOnlyList<Frame> Sent => Radio.Sent;

    /// <summary>The numbers of the broadcasts that it has delivered, each once.</summary>
    public IReadOnlyList<int> Delivered => _runtime.Delivered;

    /// <summary>The readings that it has delivered as the source, with any duplicates.</summary>
    public IReadOnlyList<Reading> Collected => _runtime.Collected;

    /// <summary>The elections that it has declared settled.</summary>
    public IReadOnlyList<long> Settled => _runtime.Settled;

    /// <summary>What it has counted. Each event that it records counts 1 under its name.</summary>
    public IReadOnlyDictionary<string, long> Counters => _runtime.Counters;

    /// <summary>The role that it declared last, if any.</summary>
    public bool? IsRelay { get; internal set; }

    /// <summary>The parent that it declared last.</summary>
    public SensorId? Parent { get; internal set; }

    internal TestRadio Radio { get; }

    internal int ReadingsMade { get; set; }

    /// <summary>Stops it, and wipes its memory and timers.</summary>
    public void Crash()
    {
        Protocol = null;
        _crashes = _crashes + 1;
        _runtime.Reset();
        Radio.Reset();
    }

    /// <summary>Restarts it with a new protocol instance, as soon as the network next runs.</summary>
    public void Reboot()
    {
        Crash();
        int crashes = _crashes;
        _network.Schedule(SimTime.Zero, TestNetwork.BootRank, () =>
        {
            if (_crashes != crashes)
                return;
            BootCount++;
            Protocol = _settings.CreateProtocol(_runtime);
            Protocol.OnBoot();
        });
    }
}
