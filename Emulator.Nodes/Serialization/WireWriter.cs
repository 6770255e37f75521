using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Serialization;

/// <summary>A growing buffer of encoded values. Integers are LEB128 varints, so small ones are short.</summary>
internal sealed class WireWriter
{
    private const int MinBufferBytes = 256;

    private byte[] _buffer = [];
    private int _length;

    public ReadOnlySpan<byte> Written => _buffer.AsSpan(0, _length);

    /// <summary>How many broadcasts and readings have been written. They decide whether a frame is data.</summary>
    public int Broadcasts { get; private set; }

    public int LastBroadcast { get; private set; }

    /// <summary>The bytes written for them, which count as part of their payload.</summary>
    public int TokenBytes { get; private set; }

    public bool HasReading { get; private set; }

    public void Clear()
    {
        _length = 0;
        Broadcasts = 0;
        LastBroadcast = 0;
        TokenBytes = 0;
        HasReading = false;
    }

    /// <summary>
    /// Clears the writer and returns its buffer to the pool, because a few large dead buffers would cause a full
    /// collection.
    /// </summary>
    public void Release()
    {
        Clear();
        ReplaceBuffer([]);
    }

    /// <summary>The reader is valid until this writer next changes.</summary>
    public WireReader ToReader() => new(_buffer, _length);

    public void WriteByte(byte value) => Reserve(1)[0] = value;

    public void WriteBytes(ReadOnlySpan<byte> bytes) => bytes.CopyTo(Reserve(bytes.Length));

    public void WriteUnsigned(ulong value)
    {
        Span<byte> room = Reserve(10);
        int used = 0;
        for (; value >= 0x80; value >>= 7)
            room[used++] = (byte)(value | 0x80);
        room[used++] = (byte)value;
        _length -= room.Length - used;
    }

    /// <summary>ZigZag encoding, so that -1 is as short as 1.</summary>
    public void WriteSigned(long value) => WriteUnsigned((ulong)((value << 1) ^ (value >> 63)));

    public void WriteBroadcast(Broadcast? broadcast)
    {
        if (broadcast is null)
        {
            WriteByte(0);
            return;
        }

        WriteToken(broadcast.Number);
    }

    public void WriteReading(Reading? reading)
    {
        if (reading is null)
        {
            WriteByte(0);
            return;
        }

        WriteToken(reading.Number);
        int before = _length;
        WriteUnsigned((ulong)reading.Origin.Index);
        WriteUnsigned((ulong)reading.Sequence);
        WriteSigned(reading.Made.Microseconds);
        WriteUnsigned((ulong)reading.Hops);
        WriteUnsigned((ulong)reading.LastSender.Index);
        TokenBytes += _length - before;
        HasReading = true;
    }

    private void WriteToken(int number)
    {
        // The top bit distinguishes it from null.
        BinaryPrimitives.WriteInt32BigEndian(Reserve(sizeof(int)), number | int.MinValue);
        Broadcasts = Broadcasts + 1;
        LastBroadcast = number;
        TokenBytes += sizeof(int);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Reserve(int count)
    {
        if (_buffer.Length - _length < count)
            Grow(checked(_length + count));
        _length += count;
        return _buffer.AsSpan(_length - count, count);
    }

    private void Grow(int length) =>
        ReplaceBuffer(ArrayPool<byte>.Shared.Rent((int)Math.Clamp(3L * length / 2, MinBufferBytes, Array.MaxLength)));

    private void ReplaceBuffer(byte[] buffer)
    {
        Written.CopyTo(buffer);
        ArrayPool<byte>.Shared.Return(_buffer);
        _buffer = buffer;
    }
}
