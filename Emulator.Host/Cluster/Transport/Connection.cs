using System.Buffers.Binary;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Threading.Channels;
using Akka.Actor;
using Akka.Remote.Transport;
using Emulator.Host.Cluster.Security;
using Google.Protobuf;

namespace Emulator.Host.Cluster.Transport;

/// <summary>
/// A TCP connection that carries length-prefixed messages. To avoid thread hand-offs, the writing thread also sends
/// unless the peer is behind, and the reading thread also delivers.
/// </summary>
/// <param name="local">This member's address.</param>
/// <param name="peer">The peer's address.</param>
/// <param name="socket">An accepted socket, or one that is not yet connected.</param>
internal sealed class Connection(Address local, Address peer, Socket socket)
    : AssociationHandle(local, peer),
        IDisposable
{
    /// <summary>Akka's default maximum frame size.</summary>
    public const int MaxMessageBytes = 128_000;

    private static readonly TimeSpan OpenTimeout = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan CloseTimeout = TimeSpan.FromSeconds(1);

    private readonly Channel<byte[]> _unsent = Channel.CreateUnbounded<byte[]>(
        new() { SingleReader = true, AllowSynchronousContinuations = true }
    );
    private readonly TaskCompletionSource _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Stream _stream = Stream.Null;
    private PolledStream? _socketStream;
    private MessageReader? _reader;

    /// <summary>Completes when the connection has ended.</summary>
    public Task Closed => _closed.Task;

    /// <summary>Whether the handshake failed over TLS itself, and not because the peer hung up or was silent.</summary>
    public bool FailedAuthentication { get; private set; }

    private Socket Socket => socket;

    /// <summary>Sleeps until one connection, or either of two, has input or has ended.</summary>
    public static void WaitForInput(ReadOnlySpan<Connection> connections, TimeSpan timeout)
    {
        try
        {
            if (connections is [var only])
                only.Socket.Poll(timeout, SelectMode.SelectRead);
            else
                Socket.Select((List<Socket>)[connections[0].Socket, connections[1].Socket], null, null, timeout);
        }
        catch (Exception exception) when (exception is SocketException or ObjectDisposedException)
        {
            // The next read finds that the connection has ended.
        }
    }

    /// <summary>Connects and authenticates the peer. Returns an error message, or null on success.</summary>
    public string? Connect(ClusterKey? key) =>
        Open(() =>
        {
            socket.Connect(RemoteAddress.Host!, RemoteAddress.Port!.Value);
            CreateStream(key)?.AuthenticateAsClient(key!.AsClient());
        });

    /// <summary>Authenticates the peer of an accepted socket. Returns an error message, or null on success.</summary>
    public string? Accept(ClusterKey? key) => Open(() => CreateStream(key)?.AuthenticateAsServer(key!.AsServer()));

    /// <summary>Delivers incoming messages to Akka until the connection ends.</summary>
    /// <param name="first">A message that has been received already.</param>
    public void Run(byte[]? first = null)
    {
        StartSending();
        if (Task.WaitAny(ReadHandlerSource.Task, _closed.Task) != 0)
            return;
        IHandleEventListener akka = ReadHandlerSource.Task.Result;
        for (byte[]? message = first ?? Receive(); message is not null; message = Receive())
            akka.Notify(new InboundPayload(UnsafeByteOperations.UnsafeWrap(message)));
        akka.Notify(new Disassociated(DisassociateInfo.Unknown));
    }

    public void StartSending() => _ = SendAsync();

    public override bool Write(ByteString payload)
    {
        Write(payload.Span);
        return true;
    }

    /// <summary>Never blocks. A message written after the connection has ended is lost.</summary>
    public void Write(ReadOnlySpan<byte> payload)
    {
        byte[] message = new byte[sizeof(int) + payload.Length];
        BinaryPrimitives.WriteInt32LittleEndian(message, payload.Length);
        payload.CopyTo(message.AsSpan(sizeof(int)));
        _unsent.Writer.TryWrite(message);
    }

    /// <summary>Returns null if the peer hangs up first, or stays silent for as long as a handshake may take.</summary>
    public byte[]? ReceiveFirst()
    {
        using Timer limit = AbortAfter(OpenTimeout);
        return Receive();
    }

    /// <summary>
    /// Returns the next message. It is null if the connection has ended, or if none has arrived and this may not block.
    /// Even then it waits for the rest of a TLS record that has begun.
    /// </summary>
    public byte[]? Receive(bool mayBlock = true)
    {
        try
        {
            _reader ??= new MessageReader(_stream);
            byte[]? message;
            while ((message = _reader.Take()) is null && (mayBlock || _socketStream!.IsReadable()))
                _reader.Fill();
            return message;
        }
        catch (Exception)
        {
            Abort();
            return null;
        }
    }

    [Obsolete("As in the base class.")]
    public override void Disassociate() => _ = CloseAsync();

    /// <summary>Sends what is still queued, and gives the peer a moment to close its side.</summary>
    public async Task CloseAsync()
    {
        _unsent.Writer.TryComplete();
        await Task.WhenAny(_closed.Task, Task.Delay(CloseTimeout));
        Abort();
    }

    /// <summary>Unblocks the connection's thread. Any thread may call this.</summary>
    public void Abort()
    {
        _unsent.Writer.TryComplete();
        _closed.TrySetResult();
        socket.Dispose();
    }

    /// <summary>Only the connection's own thread may call this.</summary>
    public void Dispose()
    {
        Abort();
        _stream.Dispose();
    }

    /// <summary>
    /// Sockets, DNS and TLS throw many kinds of exception. Here and below, each means only a lost connection.
    /// </summary>
    private string? Open(Action steps)
    {
        using Timer limit = AbortAfter(OpenTimeout);
        try
        {
            steps();
            return null;
        }
        catch (Exception exception)
        {
            FailedAuthentication = exception is AuthenticationException;
            return exception.GetBaseException().Message;
        }
    }

    private SslStream? CreateStream(ClusterKey? key)
    {
        socket.NoDelay = true;
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
        _socketStream = new PolledStream(socket);
        _stream = key is null ? _socketStream : new SslStream(_socketStream);
        return _stream as SslStream;
    }

    private Timer AbortAfter(TimeSpan timeout) => new(_ => Abort(), null, timeout, Timeout.InfiniteTimeSpan);

    private async Task SendAsync()
    {
        try
        {
            while (await _unsent.Reader.WaitToReadAsync().ConfigureAwait(false))
            {
                while (_unsent.Reader.TryRead(out byte[]? message))
                    await _stream.WriteAsync(message).ConfigureAwait(false);
            }

            socket.Shutdown(SocketShutdown.Send);
        }
        catch (Exception)
        {
            Abort();
        }
    }
}
