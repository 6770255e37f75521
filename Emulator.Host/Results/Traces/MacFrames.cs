using System.Globalization;
using Emulator.Coordinator.Topologies;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Phy;
using Emulator.Nodes.Serialization;

namespace Emulator.Host.Results.Traces;

/// <summary>Lays frames out as the bytes of IEEE 802.15.4, with short addresses.</summary>
/// <param name="network">The run's network.</param>
/// <param name="fragments">Whether a frame over 127 bytes is sent as several.</param>
internal sealed class MacFrames(Network network, bool fragments)
{
    private const ushort MaxAddress = 0xFFFD;
    private const ushort Everyone = 0xFFFF;
    private const ushort Pan = 0xABCD;

    // Frame control: data between short addresses in one PAN, the bit that asks for an ACK, and an ACK.
    private const ushort DataFrame = 0x8841;
    private const ushort AckRequest = 0x0020;
    private const ushort AckFrame = 0x0002;

    // 6LoWPAN leaves first bytes under 0x40 to others, and ZigBee and LwMesh use those under 0x10.
    private const int FirstKind = 0x10;
    private const int Kinds = 0x30;
    private const byte Filler = 0x3F;

    private readonly ushort[] _addresses = AddressesOf(network);
    private readonly Dictionary<string, int> _kinds = [];
    private readonly WireWriter _fields = new();

    public static void CheckSize(Network network)
    {
        if (network.Count > MaxAddress)
        {
            throw new InputException(
                "--pcap",
                $"short addresses name at most {MaxAddress:N0} sensors, and there are {network.Count:N0}. Use --trace."
            );
        }
    }

    /// <summary>The frame, or each of its fragments.</summary>
    public IEnumerable<byte[]> Encode(ArrivalOrder order, Frame frame, int bytes, MacHeader header)
    {
        byte sequence = (byte)(header.Type == MacFrameType.Broadcast ? order.Counter : header.Sequence);
        if (header.Type == MacFrameType.Ack)
            return [WithFcs([.. Word(AckFrame), sequence])];

        int count = fragments ? Ieee802154.FragmentCount(bytes) : 1;
        byte[] payload = Payload(frame, bytes - (count * Ieee802154.MacHeaderBytes));
        bool isUnicast = header.Type == MacFrameType.Unicast;
        return payload
            .Chunk(count == 1 ? payload.Length : Ieee802154.MaxFrameBytes - Ieee802154.MacHeaderBytes)
            .Select(
                (part, index) =>
                    WithFcs([
                        .. Word(DataFrame | (isUnicast && index == count - 1 ? AckRequest : 0)),
                        sequence,
                        .. Word(Pan),
                        .. Word(isUnicast ? _addresses[header.Destination.Index] : Everyone),
                        .. Word(_addresses[order.Sender.Index]),
                        .. part,
                    ])
            );
    }

    /// <summary>The ids themselves if all are distinct numbers that fit, and otherwise 1, 2, 3 and so on.</summary>
    private static ushort[] AddressesOf(Network network)
    {
        ushort[] numbers = Array.ConvertAll(network.Deployment.Ids, id =>
            ushort.TryParse(id, NumberStyles.None, CultureInfo.InvariantCulture, out ushort number) ? number : Everyone
        );
        return numbers.Max() <= MaxAddress && numbers.Distinct().Count() == numbers.Length
            ? numbers
            : [.. Enumerable.Range(1, network.Count).Select(number => (ushort)number)];
    }

    private static byte[] Word(int value) => [(byte)value, (byte)(value >> 8)];

    /// <summary>Appends the ITU-T CRC-16, reflected and starting from 0.</summary>
    private static byte[] WithFcs(byte[] frame)
    {
        int crc = 0;
        foreach (byte value in frame)
        {
            crc ^= value;
            for (int bit = 0; bit < 8; bit++)
                crc = (crc >> 1) ^ ((crc & 1) * 0x8408);
        }

        return [.. frame, .. Word(crc)];
    }

    /// <summary>A byte for the kind, the fields, and filler for the rest of a broadcast.</summary>
    private byte[] Payload(Frame frame, int length)
    {
        var kind = FrameKind.Of(frame);
        _kinds.TryAdd(kind.Name, _kinds.Count);
        _fields.Clear();
        kind.Codec.Write(_fields, frame);
        byte[] payload = new byte[length];
        Array.Fill(payload, Filler);
        payload[0] = (byte)(FirstKind + (_kinds[kind.Name] % Kinds));
        _fields.Written[..Math.Min(_fields.Written.Length, length - 1)].CopyTo(payload.AsSpan(1));
        return payload;
    }
}
