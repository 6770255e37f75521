using System.Net;
using System.Net.Sockets;
using System.Text;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Event;
using Akka.Remote.Transport;
using Emulator.Host.Cluster.Security;

namespace Emulator.Host.Cluster.Transport;

/// <param name="bind">Where to listen. Port 0 means any free one.</param>
/// <param name="advertise">The address that peers connect to. Port 0 means the port that it listens on.</param>
/// <param name="key">Null for no encryption and no authentication.</param>
internal sealed class SocketSetup(DnsEndPoint bind, DnsEndPoint advertise, ClusterKey? key) : Setup
{
    public DnsEndPoint Bind => bind;

    public DnsEndPoint Advertise => advertise;

    public ClusterKey? Key => key;

    /// <summary>The transport that Akka has created with this setup.</summary>
    public SocketTransport? Transport { get; set; }
}

/// <summary>
/// An Akka.Remote transport that replaces DotNetty, with the same wire format. A window waits for one small message,
/// and DotNetty hands each message between threads four times. <c>cluster.conf</c> names this type.
/// </summary>
internal sealed class SocketTransport : Akka.Remote.Transport.Transport, IDisposable
{
    /// <summary>
    /// Each handshake takes a thread, so their number is limited. The oldest is dropped for a new one, so that idle
    /// connections cannot lock members out.
    /// </summary>
    public const int MaxHandshakes = 64;

    private static readonly TimeSpan AcceptRetryDelay = TimeSpan.FromMilliseconds(100);

    private readonly Socket _socket = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
    private readonly List<Connection> _handshakes = [];
    private readonly HashSet<Connection> _open = [];
    private readonly DirectAcceptors _acceptors = new();
    private readonly SocketSetup _setup;
    private readonly ILoggingAdapter _log;
    private Address? _localAddress;
    private bool _isShutDown;

    public SocketTransport(ActorSystem system, Config config)
    {
        System = system;
        Config = config;
        _setup = system.Settings.Setup.Get<SocketSetup>().Value;
        _setup.Transport = this;
        _log = Logging.GetLogger(system, GetType());
        SchemeIdentifier = _setup.Key is null ? "tcp" : "ssl.tcp";
        MaximumPayloadBytes = Connection.MaxMessageBytes;
    }

    public override bool IsResponsibleFor(Address remote) => true;

    /// <summary>Failures must be reported through the task. If the call itself throws, Akka retries for ever.</summary>
    public override async Task<(Address, TaskCompletionSource<IAssociationEventListener>)> Listen()
    {
        IPAddress address = IPAddress.TryParse(_setup.Bind.Host, out IPAddress? given)
            ? given
            : (await Dns.GetHostAddressesAsync(_setup.Bind.Host, AddressFamily.InterNetwork)).FirstOrDefault()
                ?? throw new SocketException((int)SocketError.HostNotFound);
        _socket.Bind(new IPEndPoint(address, _setup.Bind.Port));
        _socket.Listen();
        _localAddress = new Address(
            SchemeIdentifier,
            System.Name,
            _setup.Advertise.Host,
            _setup.Advertise.Port > 0 ? _setup.Advertise.Port : ((IPEndPoint)_socket.LocalEndPoint!).Port
        );
        var listener = new TaskCompletionSource<IAssociationEventListener>(
            TaskCreationOptions.RunContinuationsAsynchronously
        );
        _ = AcceptAsync(listener.Task);
        return (_localAddress, listener);
    }

    public override Task<AssociationHandle> Associate(Address remoteAddress)
    {
        var outcome = new TaskCompletionSource<AssociationHandle>(TaskCreationOptions.RunContinuationsAsynchronously);
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        Serve(new Connection(_localAddress!, remoteAddress, socket), connection =>
        {
            if (connection.Connect(_setup.Key) is { } error)
            {
                outcome.SetException(new InvalidAssociationException($"Cannot connect to {remoteAddress}: {error}"));
                return;
            }

            outcome.SetResult(connection);
            connection.Run();
        });
        return outcome.Task;
    }

    /// <summary>
    /// Opens a connection that bypasses Akka.Remote, whose envelopes and actors cost more than a small batch itself.
    /// Its first message is empty, which none of Akka's is, and its second is its name. It never reconnects.
    /// </summary>
    /// <param name="peer">The member that calls <see cref="AcceptDirect"/> with the same name, sooner or later.</param>
    /// <param name="name">Unique among the connections to that member.</param>
    /// <param name="serve">Called on the connection's thread once it is open. The connection ends with it.</param>
    /// <param name="cancel">Ends the connection, even while it is still opening.</param>
    public void OpenDirect(Address peer, string name, Action<Connection> serve, CancellationToken cancel)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        Serve(new Connection(_localAddress!, peer, socket), connection =>
        {
            using CancellationTokenRegistration _ = cancel.Register(connection.Abort);
            if (connection.Connect(_setup.Key) is { } error)
            {
                if (!cancel.IsCancellationRequested)
                    _log.Warning("Cannot connect to the worker at {Peer}: {Error}", peer, error);
                return;
            }

            connection.StartSending();
            connection.Write([]);
            connection.Write(Encoding.UTF8.GetBytes(name));

            // The peer's empty reply follows TLS's session tickets, which would make a later poll block.
            if (connection.Receive() is [])
                serve(connection);
        });
    }

    /// <summary>The other end of <see cref="OpenDirect"/>.</summary>
    public void AcceptDirect(string name, Action<Connection> serve, CancellationToken cancel) =>
        _acceptors.Add(name, serve, cancel);

    public override async Task<bool> Shutdown()
    {
        Connection[] open;
        lock (_open)
        {
            open = [.. _open];
            _isShutDown = true;
        }

        Dispose();
        await Task.WhenAll(open.Select(connection => connection.CloseAsync()));
        return true;
    }

    public void Dispose() => _socket.Dispose();

    private async Task AcceptAsync(Task<IAssociationEventListener> whenReady)
    {
        IAssociationEventListener listener = await whenReady;
        while (!Volatile.Read(ref _isShutDown))
        {
            try
            {
                Admit(await _socket.AcceptAsync(), listener);
            }
            catch (Exception exception) when (exception is SocketException or ObjectDisposedException)
            {
                await Task.Delay(AcceptRetryDelay);
            }
        }
    }

    private void Admit(Socket socket, IAssociationEventListener listener)
    {
        var from = (IPEndPoint)socket.RemoteEndPoint!;
        var caller = new Connection(
            _localAddress!,
            new Address(SchemeIdentifier, System.Name, from.Address.ToString(), from.Port),
            socket
        );
        lock (_handshakes)
        {
            _handshakes.Add(caller);
            if (_handshakes.Count > MaxHandshakes)
            {
                _handshakes[0].Abort();
                _handshakes.RemoveAt(0);
            }
        }

        Serve(caller, connection =>
        {
            string? error = connection.Accept(_setup.Key);
            byte[]? first = error is null ? connection.ReceiveFirst() : null;
            lock (_handshakes)
                _handshakes.Remove(connection);
            if (error is not null)
            {
                _log.Info("Rejected incoming connection from {Peer}: {Error}", from, error);
                if (connection.FailedAuthentication)
                    System.EventStream.Publish(new AuthenticationFailed(from.Address.ToString()));
            }
            else if (first is [])
            {
                ServeDirect(connection);
            }
            else if (first is not null)
            {
                listener.Notify(new InboundAssociation(connection));
                connection.Run(first);
            }
        });
    }

    private void ServeDirect(Connection connection)
    {
        if (connection.ReceiveFirst() is not { } bytes)
            return;
        if (_acceptors.Take(Encoding.UTF8.GetString(bytes), connection) is not var (serve, cancel))
            return;
        using CancellationTokenRegistration _ = cancel.Register(connection.Abort);
        connection.StartSending();
        connection.Write([]);
        serve(connection);
    }

    /// <summary>Starts the connection's thread, which opens it and then reads from it.</summary>
    private void Serve(Connection connection, Action<Connection> serve)
    {
        lock (_open)
        {
            _open.Add(connection);
            if (_isShutDown)
                connection.Abort();
        }

        new Thread(() =>
        {
            using (connection)
                serve(connection);
            lock (_open)
                _open.Remove(connection);
        })
        {
            IsBackground = true,
            Name = "connection",
        }.UnsafeStart();
    }
}
