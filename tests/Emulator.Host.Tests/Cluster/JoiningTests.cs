using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Configuration;
using Akka.TestKit.TestActors;
using Emulator.Host.Cluster;
using Emulator.Host.Cluster.Messaging;
using Emulator.Host.Cluster.Security;
using Emulator.Host.Cluster.Transport;

namespace Emulator.Host.Tests.Cluster;

[Collection(nameof(SerialClusterTests))]
public class JoiningTests : ClusterWorkspace
{
    private const string Short = "run --set traffic.broadcasts=3 --json";

    private static int _lastPort = 20_000 + (Environment.ProcessId % 1000 * 10);

    [UnixFact]
    public async Task Workers_may_start_first_and_serve_run_after_run_even_if_a_coordinator_is_killed()
    {
        int port = FreePort();
        string listen = $"--listen 127.0.0.1:{port} --expect 2 --key key";

        // One knows the coordinator by another name, and the other listens on a fixed port of every interface.
        RunningCommand[] workers =
        [
            Start($"worker --join localhost:{port} --key key"),
            Start($"worker --join 127.0.0.1:{port} --key key --bind 0.0.0.0:{FreePort()}"),
        ];
        await Until(() => workers.All(worker => worker.Error.Contains("Waiting for a coordinator")));
        RunningCommand killed = Start($"run --set energy.initial=1e9 {listen} --out killed");
        await UntilLogged("killed", "carries broadcast");
        killed.Signal("KILL");
        await killed.Finish();

        foreach (string folder in (string[])["second", "third"])
        {
            var result = (await Wsnemu($"{Short} {listen} --out {folder}")).Json();
            Assert.Equal((2, 0), (Workers(result), Recoveries(result)));
            await AssertSameAsAlone(Short, folder);
        }
    }

    [Fact]
    public async Task A_worker_with_another_key_or_none_is_told_why_it_does_not_join()
    {
        Assert.Equal(0, (await Wsnemu("key other")).Code);
        RunningCommand run = Start($"{Short} --listen 127.0.0.1:0 --expect 1 --key key --out split");
        string address = await AddressOf(run);

        Finished other = await Wsnemu($"worker --join {address} --key other");
        Finished none = await Wsnemu($"worker --join {address} --insecure");

        Assert.Equal((3, 3), (other.Code, none.Code));
        Assert.Contains("has another key", other.Error);
        Assert.Contains("refuses a worker without a key", none.Error);
        Start($"worker --join {address} --key key");
        Finished end = await run.Finish();
        Assert.Equal((1, 1), (Workers(end.Json()), Count(end.Error, "has joined")));
        Assert.Equal(1, Count(end.Error, "does not hold this cluster's key. It connected from 127.0.0.1"));
    }

    [Theory]
    [InlineData("--key other")]
    [InlineData("--insecure")]
    public async Task The_coordinator_warns_of_a_worker_that_it_refuses(string security)
    {
        Write("other", ClusterKey.Generate().Pem);
        RunningCommand run = Start($"{Short} --listen 127.0.0.1:0 --expect 1 --key key");

        await Wsnemu($"worker --join {await AddressOf(run)} {security}");

        await Until(() => run.Error.Contains("warning: Refused a worker that does not hold this cluster's key"));
    }

    [Fact]
    public async Task The_coordinator_itself_refuses_a_peer_that_does_not_check_its_key()
    {
        RunningCommand run = Start($"{Short} --listen 127.0.0.1:0 --expect 1 --key key --out split");
        var address = HostPort.Parse("", await AddressOf(run), allowsAnyPort: false);
        var setup = Akka.Actor.Setup.ActorSystemSetup.Create(
            BootstrapSetup.Create().WithConfig(Plain("enable-ssl = true")),
            new Akka.Remote.Transport.DotNetty.DotNettySslSetup(
                ClusterKey.Generate().Certificate,
                suppressValidation: true
            )
        );
        using var stranger = ActorSystem.Create("wsnemu", setup);

        ClusterSystem.ResolvePeer(stranger, address, "coordinator").Tell("hello");

        await UntilLogged("split", "Rejected incoming connection");
    }

    [Fact]
    public async Task Connections_that_say_nothing_make_way_for_a_worker()
    {
        RunningCommand run = Start($"{Short} --listen 127.0.0.1:0 --expect 1 --key key --out split");
        var address = HostPort.Parse("", await AddressOf(run), allowsAnyPort: false);
        TcpClient[] idlers =
        [
            .. Enumerable
                .Range(0, 2 * SocketTransport.MaxHandshakes)
                .Select(_ => new TcpClient(address.Host, address.Port)),
        ];

        Start($"worker --join {address} --key key");

        Assert.Equal(1, Workers((await run.Finish()).Json()));
        Assert.InRange(
            Count(Read("split/run.log").Split("has joined")[0], "Rejected incoming connection"),
            SocketTransport.MaxHandshakes,
            int.MaxValue
        );
        Assert.DoesNotContain("Refused a worker", run.Error);
        Array.ForEach(idlers, idler => idler.Dispose());
    }

    [Fact]
    public async Task No_peer_can_deploy_an_actor_or_send_an_unregistered_type()
    {
        RunningCommand run = Start($"{Short} --listen 127.0.0.1:0 --expect 1 --insecure --out split");
        string address = await AddressOf(run);
        using var stranger = ActorSystem.Create("wsnemu", Plain(""));
        IActorRef coordinator = ClusterSystem.ResolvePeer(
            stranger,
            HostPort.Parse("", address, allowsAnyPort: false),
            "coordinator"
        );

        stranger.ActorOf(
            Props.Create<BlackHoleActor>().WithDeploy(new Deploy(new RemoteScope(coordinator.Path.Address)))
        );
        coordinator.Tell(new Version(1, 2));
        coordinator.Tell(PoisonPill.Instance);

        await UntilLogged("split", "a type that is not registered", times: 2);
        Start($"worker --join {address} --insecure");
        Assert.Equal(1, Workers((await run.Finish()).Json()));
    }

    [Fact]
    public async Task Another_version_is_refused_by_name_on_both_sides()
    {
        ActorSystem other = ClusterSystem.Create(
            "coordinator",
            new NodeSettings(new HostPort("127.0.0.1", 0), null, null, TimeSpan.FromSeconds(10))
        );
        HostPort where = ClusterSystem.AddressOf(((ExtendedActorSystem)other).Provider.DefaultAddress);
        other.ActorOf(Props.Create<FutureCoordinator>(where), "coordinator");
        RunningCommand run = Start($"{Short} --listen 127.0.0.1:0 --expect 1 --insecure");

        Finished worker = await Wsnemu($"worker --join {where} --insecure");
        ClusterSystem
            .ResolvePeer(other, HostPort.Parse("", await AddressOf(run), allowsAnyPort: false), "coordinator")
            .Tell(new JoinRequest("99.0.0"));

        Assert.Equal(3, worker.Code);
        Assert.Contains("runs wsnemu 99.0.0", worker.Error);
        await Until(() => run.Error.Contains("Refused a worker that runs wsnemu 99.0.0"));
        await other.Terminate();
    }

    [Theory]
    [InlineData("run --listen 127.0.0.1:0 --expect 1", "--listen needs --key FILE")]
    [InlineData("worker --join 127.0.0.1:1", "a worker needs --key FILE")]
    [InlineData("run --listen 127.0.0.1:0 --insecure", "needs --expect")]
    [InlineData("run --listen nowhere --insecure --expect 1", "--listen nowhere: write a host")]
    [InlineData("run --key key", "--key has no effect without --listen")]
    [InlineData("run --workers 2 --failure-timeout 5", "with its unit")]
    [InlineData("worker --join 127.0.0.1:1 --key junk", "junk: this is not a cluster key")]
    [InlineData("key key", "key: this exists already")]
    public async Task Bad_cluster_options_exit_2(string arguments, string message)
    {
        Write("junk", "not a key");
        Finished run = await Wsnemu(arguments);
        Assert.Equal((2, 1), (run.Code, Count(run.Error, "\n")));
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public async Task A_port_in_use_exits_3_and_makes_no_folder()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();

        Finished run = await Wsnemu($"run --listen {taken.LocalEndpoint} --expect 1 --insecure");

        Assert.Equal((3, "", false), (run.Code, run.Output, Directory.Exists(PathOf("runs"))));
        Assert.StartsWith($"wsnemu: cannot listen on {taken.LocalEndpoint}", run.Error);
    }

    private static Config Plain(string tcp) =>
        $$"""
            akka { loglevel = OFF, stdout-loglevel = OFF, actor.provider = remote }
            akka.remote.dot-netty.tcp { hostname = 127.0.0.1, port = 0
              {{tcp}} }
            """;

    /// <summary>Returns a port below the ephemeral range, so that nothing takes it meanwhile.</summary>
    private static int FreePort()
    {
        var used = System
            .Net.NetworkInformation.IPGlobalProperties.GetIPGlobalProperties()
            .GetActiveTcpListeners()
            .Select(listener => listener.Port)
            .ToHashSet();
        int port;
        do port = Interlocked.Increment(ref _lastPort);
        while (used.Contains(port));
        return port;
    }

    private sealed class FutureCoordinator(HostPort where) : UntypedActor
    {
        protected override void OnReceive(object message) => Sender.Tell(new JoinReply("99.0.0", where, 40));
    }
}
