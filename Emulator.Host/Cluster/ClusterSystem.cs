using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Emulator.Host.Cluster.Transport;
using Emulator.Host.Hosting;

namespace Emulator.Host.Cluster;

/// <summary>Creates and stops the actor system of a cluster member, and resolves the actors of its peers.</summary>
internal static class ClusterSystem
{
    /// <summary>Each role is also the name of the one actor through which a member in that role is reached.</summary>
    public const string CoordinatorRole = "coordinator",
        WorkerRole = "worker";

    public static ActorSystem Create(string role, NodeSettings settings)
    {
        HostPort bind = settings.Bind!.Value;
        HostPort known = settings.Advertise ?? (bind.IsWildcard ? bind with { Host = HostPort.LocalAddress() } : bind);
        Config config = ConfigurationFactory
            .ParseString(
                $$"""
                akka.cluster.roles = [{{role}}]
                akka.cluster.failure-detector.acceptable-heartbeat-pause = {{(long)
                    settings.FailureTimeout.TotalMilliseconds}}ms
                """
            )
            .WithFallback(ConfigurationFactory.FromResource("cluster.conf", typeof(ClusterSystem).Assembly))
            .WithFallback(ActorSystems.Config);
        var sockets = new SocketSetup(
            new DnsEndPoint(bind.Host, bind.Port),
            new DnsEndPoint(known.Host, known.Port),
            settings.Key
        );
        try
        {
            return ActorSystem.Create(
                ActorSystems.Name,
                ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(config), sockets)
            );
        }
        catch (Exception exception) when (Innermost(exception) is SocketException cause)
        {
            throw new ClusterException($"cannot listen on {bind}: {cause.Message}.");
        }

        static Exception Innermost(Exception exception) =>
            exception.InnerException is { } inner ? Innermost(inner) : exception;
    }

    /// <summary>
    /// Flushes queued messages and frees the port. The timeout keeps a stuck region from blocking the shutdown.
    /// </summary>
    public static Task StopAsync(ActorSystem system, TimeSpan timeout) =>
        Task.WhenAny(system.Terminate(), Task.Delay(timeout));

    /// <summary>Whether every peer has had to prove that it holds the cluster's key.</summary>
    public static bool HasKey(ActorSystem system) => system.Settings.Setup.Get<SocketSetup>().Value.Key is not null;

    public static HostPort AddressOf(Address address) => new(address.Host!, address.Port!.Value);

    public static HostPort AddressOf(ActorSystem system) =>
        AddressOf(((ExtendedActorSystem)system).Provider.DefaultAddress);

    /// <summary>Returns the actor of the member with this address and role. Resolving it sends nothing.</summary>
    public static IActorRef ResolvePeer(ActorSystem system, HostPort where, string role)
    {
        IActorRefProvider provider = ((ExtendedActorSystem)system).Provider;
        return provider.ResolveActorRef(
            new RootActorPath(provider.DefaultAddress.WithHost(where.Host).WithPort(where.Port)) / "user" / role
        );
    }
}
