using System.Buffers;
using System.Buffers.Binary;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Serialization;

/// <summary>A growing buffer of encoded values. Integers are LEB128 varints, so small ones are short.</summary>
internal sealed class WireWriter
{
    private const int MinBufferBytes = 256;

    private byte[] _buffer = [];
    private int _length;

    public ReadOnlySpan<byte> Written => _buffer.AsSpan(0, _length);

    /// <summary>How many broadcast tokens have been written. They decide whether a frame is data.</summary>
    public int Broadcasts { get; private set; }

    public int LastBroadcast { get; private set; }

    public void Clear()
    {
        _length = 0;
        Broadcasts = 0;
        LastBroadcast = 0;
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

        // The top bit distinguishes it from null.
        BinaryPrimitives.WriteInt32BigEndian(Reserve(sizeof(int)), broadcast.Number | int.MinValue);
        Broadcasts = Broadcasts + 1;
        LastBroadcast = broadcast.Number;
    }

    private Span<byte> Reserve(int count)
    {
        if (_buffer.Length - _length < count)
        {
            ReplaceBuffer(
                ArrayPool<byte>.Shared.Rent(
                    (int)Math.Min(Array.MaxLength, Math.Max(MinBufferBytes, 3L * checked(_length + count) / 2))
                )
            );
        }

        _length += count;
        return _buffer.AsSpan(_length - count, count);
    }

    private void ReplaceBuffer(byte[] buffer)
    {
        Written.CopyTo(buffer);
        ArrayPool<byte>.Shared.Return(_buffer);
        _buffer = buffer;
    }
}
