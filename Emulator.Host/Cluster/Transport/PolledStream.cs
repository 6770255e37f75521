using System.Net.Sockets;

namespace Emulator.Host.Cluster.Transport;

/// <summary>
/// Polls the socket on the calling thread. After an asynchronous write, .NET would route a blocking read through two
/// other threads.
/// </summary>
internal sealed class PolledStream(Socket socket) : NetworkStream(socket)
{
    private bool _isReadable;

    /// <summary>Whether a read would return at once.</summary>
    public bool IsReadable() => _isReadable = _isReadable || Socket.Poll(0, SelectMode.SelectRead);

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        if (buffer.IsEmpty)
            return 0;
        if (!_isReadable)
            Socket.Poll(-1, SelectMode.SelectRead);
        _isReadable = false;
        return Socket.Receive(buffer);
    }
}
