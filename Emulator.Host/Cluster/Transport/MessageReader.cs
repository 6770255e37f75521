using System.Buffers.Binary;

namespace Emulator.Host.Cluster.Transport;

/// <summary>Splits a stream into length-prefixed messages.</summary>
internal sealed class MessageReader(Stream stream)
{
    // There is always room for all that TLS has taken from the socket. Polling would not show what stayed inside it.
    private readonly byte[] _buffer = GC.AllocateUninitializedArray<byte>(2 * Connection.MaxMessageBytes);
    private int _start;
    private int _end;

    /// <summary>Returns the next message that has been read whole, or null.</summary>
    /// <exception cref="InvalidDataException">The message is too long.</exception>
    public byte[]? Take()
    {
        Span<byte> unread = _buffer.AsSpan(_start.._end);
        if (!BinaryPrimitives.TryReadUInt32LittleEndian(unread, out uint length))
            return null;
        if (length > Connection.MaxMessageBytes)
            throw new InvalidDataException("The message is too long.");
        if (length > unread.Length - sizeof(int))
            return null;
        _start += sizeof(int) + (int)length;
        return unread.Slice(sizeof(int), (int)length).ToArray();
    }

    /// <summary>Reads from the stream once, after <see cref="Take"/> has returned null. This may block.</summary>
    /// <exception cref="EndOfStreamException">The peer has hung up.</exception>
    public void Fill()
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        _end -= _start;
        _start = 0;
        _end += stream.ReadAtLeast(_buffer.AsSpan(_end), minimumBytes: 1);
    }
}
