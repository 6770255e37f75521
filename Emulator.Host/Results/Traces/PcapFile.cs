using Emulator.Coordinator.Runs;
using Emulator.Host.Files;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Phy;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Host.Results.Traces;

/// <summary>Writes all that is sent, or all that one sensor hears, as a pcap file of IEEE 802.15.4 TAP.</summary>
internal sealed class PcapFile
{
    public const string Name = "air.pcap";

    private const uint Magic = 0xA1B2C3D4;
    private const int SnapLength = 0x40000;
    private const int TapLinkType = 283;
    private const short FcsTlv = 0;
    private const short SignalStrengthTlv = 1;
    private const int Fcs16Bits = 1;

    private readonly RowWriter _file;
    private readonly RunSetup _setup;
    private readonly MacFrames _frames;

    // A frame's later fragments wait here for the frames that others begin meanwhile.
    private readonly PriorityQueue<byte[], (SimTime Time, long Order)> _waiting = new();
    private long _packets;

    public PcapFile(RunSetup setup, RowWriter file)
    {
        _file = file;
        _setup = setup;
        _frames = new MacFrames(setup.Network, setup.Scenario.ToRadioConfig(hasWeakLinks: false).Fragments);
        file.Write(
            Bytes(header =>
            {
                header.Write(Magic);
                header.Write((short)2);
                header.Write((short)4);
                header.Write(0L);
                header.Write(SnapLength);
                header.Write(TapLinkType);
            })
        );
    }

    public void Add(in TracedTransmission row)
    {
        if (_setup.CaptureAt is not null || row.Dropped is not null)
            return;
        SimTime time = row.Order.Time;
        WriteUntil(time);
        foreach (byte[] frame in _frames.Encode(row.Order, row.Frame, row.Bytes, row.Header))
        {
            _waiting.Enqueue(Packet(time, frame, dbm: null), (time, _packets++));
            if (_setup.Scenario.Radio.UsesAirtime)
                time += Ieee802154.Airtime(frame.Length);
        }
    }

    public void Add(in TracedReception row)
    {
        if (row.Receiver.Index != _setup.CaptureAt || row.Outcome != CopyOutcome.Heard)
            return;
        float? dbm = _setup.Network.Signals is null ? null : (float)SinrConfig.ToDb(row.Level);
        foreach (byte[] frame in _frames.Encode(row.Order, row.Frame, row.Bytes, row.Header))
            _file.Write(Packet(row.Order.Time, frame, dbm));
    }

    public void WriteUntil(SimTime time)
    {
        while (_waiting.TryPeek(out _, out var first) && first.Time <= time)
            _file.Write(_waiting.Dequeue());
    }

    private static byte[] Packet(SimTime time, byte[] frame, float? dbm) =>
        Bytes(packet =>
        {
            short tapLength = (short)(dbm is null ? 12 : 20);
            packet.Write((uint)(time.Microseconds / 1_000_000));
            packet.Write((uint)(time.Microseconds % 1_000_000));
            packet.Write(Math.Min(SnapLength, tapLength + frame.Length));
            packet.Write(tapLength + frame.Length);

            packet.Write((short)0);
            packet.Write(tapLength);
            packet.Write(FcsTlv);
            packet.Write((short)1);
            packet.Write(Fcs16Bits);
            if (dbm is { } strength)
            {
                packet.Write(SignalStrengthTlv);
                packet.Write((short)sizeof(float));
                packet.Write(strength);
            }

            packet.Write(frame, 0, Math.Min(frame.Length, SnapLength - tapLength));
        });

    private static byte[] Bytes(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        using (var writer = new BinaryWriter(stream))
            write(writer);
        return stream.ToArray();
    }
}
