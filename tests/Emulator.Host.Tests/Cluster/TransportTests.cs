using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Threading.Channels;
using Akka.Actor;
using Akka.Remote.Transport;
using Emulator.Host.Cluster.Messaging;
using Emulator.Host.Cluster.Security;
using Emulator.Host.Cluster.Transport;
using Emulator.Nodes.Messages;
using Google.Protobuf;

namespace Emulator.Host.Tests.Cluster;

public sealed class TransportTests : IDisposable
{
    private static readonly ClusterKey Key = ClusterKey.Generate();
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly Address _address;

    public TransportTests()
    {
        _listener.Start();
        _address = new Address("tcp", "wsnemu", "127.0.0.1", ((IPEndPoint)_listener.LocalEndpoint).Port);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_writer_never_waits_for_a_peer_that_does_not_read_and_nothing_is_lost_or_reordered(bool hasKey)
    {
        using Connection caller = Caller(_address);
        Task<string?> calling = Open(caller.Connect, hasKey ? Key : null);
        using Connection callee = await Accept();
        Assert.Equal((null, null), (await Open(callee.Accept, hasKey ? Key : null), await calling));
        ChannelReader<IHandleEvent> answers = Run(caller);

        // Far more than the system's buffers hold.
        ByteString[] messages =
        [
            .. Enumerable
                .Range(0, 400)
                .Select(i =>
                    ByteString.CopyFrom([.. Enumerable.Repeat((byte)i, Connection.MaxMessageBytes - (i * 320))])
                ),
        ];
        Assert.All(messages, message => Assert.True(caller.Write(message)));

        ChannelReader<IHandleEvent> heard = Run(callee);
        foreach (ByteString message in messages)
            Assert.True(message.Equals(Assert.IsType<InboundPayload>(await heard.ReadAsync()).Payload));
        callee.Write(messages[^1]);
        await callee.CloseAsync();
        Assert.IsType<InboundPayload>(await answers.ReadAsync());
        Assert.IsType<Disassociated>(await answers.ReadAsync());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Polling_finds_every_message_of_a_burst_though_TLS_reads_ahead(bool hasKey)
    {
        using Connection caller = Caller(_address);
        using Connection callee = await Connect(caller, hasKey ? Key : null);
        int[] lengths = [.. Enumerable.Range(0, 3000).Select(i => i % 500 == 0 ? Connection.MaxMessageBytes : i % 90)];

        Assert.Null(callee.Receive(mayBlock: false));
        Array.ForEach(lengths, length => caller.Write(new byte[length]));

        foreach (int length in lengths)
        {
            byte[]? message;
            while ((message = callee.Receive(mayBlock: false)) is null)
                await Task.Run(() => Connection.WaitForInput([callee], Timeout.InfiniteTimeSpan)).WaitAsync(Patience);
            Assert.Equal(length, message.Length);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_direct_link_delivers_what_its_region_leaves_unpolled(bool stopsPolling)
    {
        var delivered = Channel.CreateUnbounded<long>();
        var link = new DirectLink(
            chunk => new BatchFor(0, new WindowBatch(1, chunk.Number, 0, 0, default, default, [])),
            batch => delivered.Writer.TryWrite(batch.Batch.Sequence)
        );
        using Connection caller = Caller(_address);
        using Connection callee = await Connect(caller, Key);
        Assert.Null(link.Poll());
        new Thread(() => link.Serve(callee)) { IsBackground = true }.Start();

        for (int number = 0; number < 3; number++)
            caller.Write(ClusterCodecs.Encode(new Chunk(1, 1, number, IsLast: true, [])));
        if (stopsPolling)
            link.StopPolling();

        for (int number = 0; number < 3; number++)
            Assert.Equal(number, await delivered.Reader.ReadAsync().AsTask().WaitAsync(Patience));
    }

    [Theory]
    [InlineData(Connection.MaxMessageBytes + 1)]
    [InlineData(-1)]
    public async Task A_length_beyond_the_limit_ends_the_connection(int length)
    {
        using var stranger = new TcpClient(_address.Host!, _address.Port!.Value);
        using Connection callee = await Accept();
        Assert.Null(await Open(callee.Accept, key: null));

        await stranger.GetStream().WriteAsync(BitConverter.GetBytes(length));

        Assert.IsType<Disassociated>(await Run(callee).ReadAsync());
    }

    [Fact]
    public async Task A_caller_without_a_certificate_is_refused()
    {
        using var stranger = new TcpClient(_address.Host!, _address.Port!.Value);
        using Connection callee = await Accept();
        await using var tls = new SslStream(stranger.GetStream());
        SslClientAuthenticationOptions options = Key.AsClient();
        options.ClientCertificates = null;

        Task<string?> opening = Open(callee.Accept, Key);
        await tls.AuthenticateAsClientAsync(options)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);

        Assert.Contains("certificate", await opening);
    }

    [Fact]
    public async Task A_callee_with_another_key_is_refused()
    {
        using Connection caller = Caller(_address);
        Task<string?> calling = Open(caller.Connect, Key);
        using Connection callee = await Accept();
        _ = Open(callee.Accept, ClusterKey.Generate());

        Assert.Contains("certificate", await calling);
    }

    [Fact]
    public async Task An_address_of_another_family_is_an_obstacle_and_no_crash()
    {
        using Connection caller = Caller(_address.WithHost("::1"));
        Assert.NotNull(await Open(caller.Connect, Key));
    }

    public void Dispose() => _listener.Dispose();

    private static Connection Caller(Address to) =>
        new(to, to, new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp));

    private static Task<string?> Open(Func<ClusterKey?, string?> open, ClusterKey? key) =>
        Task.Factory.StartNew(() => open(key), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static ChannelReader<IHandleEvent> Run(Connection connection)
    {
        var events = Channel.CreateUnbounded<IHandleEvent>();
        connection.ReadHandlerSource.SetResult(new Listener(events.Writer));
        new Thread(() => connection.Run()) { IsBackground = true }.Start();
        return events.Reader;
    }

    private async Task<Connection> Connect(Connection caller, ClusterKey? key)
    {
        Task<string?> calling = Open(caller.Connect, key);
        Connection callee = await Accept();
        Assert.Equal((null, null), (await Open(callee.Accept, key), await calling));
        caller.StartSending();
        return callee;
    }

    private async Task<Connection> Accept() => new(_address, _address, await _listener.AcceptSocketAsync());

    private sealed class Listener(ChannelWriter<IHandleEvent> events) : IHandleEventListener
    {
        public void Notify(IHandleEvent ev) => events.TryWrite(ev);
    }
}
