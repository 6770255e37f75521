using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Serialization;

/// <summary>Reads back what a <see cref="WireWriter"/> wrote.</summary>
internal sealed class WireReader(byte[] buffer, int length)
{
    private int _position;

    public WireReader(byte[] buffer)
        : this(buffer, buffer.Length) { }

    /// <summary>If set, each reading that is read becomes the copy that this sensor puts on the air.</summary>
    public SensorId? Sender { get; set; }

    public ReadOnlySpan<byte> Unread => buffer.AsSpan(_position..length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte ReadByte() => _position < length ? buffer[_position++] : ReadBytes(1)[0];

    public ReadOnlySpan<byte> ReadBytes(int count)
    {
        Require((ulong)count);
        _position += count;
        return buffer.AsSpan(_position - count, count);
    }

    /// <summary>
    /// Reads the length of a list. Each item takes at least a byte, so a corrupt length is refused before anything is
    /// allocated.
    /// </summary>
    public int ReadCount()
    {
        ulong count = ReadUnsigned();
        Require(count);
        return (int)count;
    }

    public ulong ReadUnsigned()
    {
        ulong value = 0;
        for (int shift = 0; ; shift += 7)
        {
            byte next = ReadByte();
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
                return value;
        }
    }

    public long ReadSigned()
    {
        ulong value = ReadUnsigned();
        return (long)(value >> 1) ^ -(long)(value & 1);
    }

    public Broadcast? ReadBroadcast() => ReadToken() is { } number ? new Broadcast(number) : null;

    public Reading? ReadReading()
    {
        if (ReadToken() is not { } number)
            return null;
        var reading = new Reading(number, new SensorId((int)ReadUnsigned()), (int)ReadUnsigned())
        {
            Made = new SimTime(ReadSigned()),
            Hops = (int)ReadUnsigned(),
            LastSender = new SensorId((int)ReadUnsigned()),
        };
        return Sender is { } sender ? reading.SentBy(sender) : reading;
    }

    private int? ReadToken() =>
        ReadByte() is not 0 and var first
            ? ((first & 0x7F) << 24) | (ReadByte() << 16) | (ReadByte() << 8) | ReadByte()
            : null;

    private void Require(ulong bytes)
    {
        if (bytes > (ulong)(length - _position))
            throw new InvalidDataException("The message ends too early.");
    }
}
