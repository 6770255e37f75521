using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Configuration;
using Emulator.Host.Cluster.Transport;
using Emulator.Host.Hosting;

namespace Emulator.Host.Cluster;

/// <summary>Creates and stops the actor system of a cluster member, and resolves the actors of its peers.</summary>
internal static class ClusterSystem
{
    // Each role is also the name of the one actor through which a member in that role is reached.
    public const string CoordinatorRole = "coordinator";
    public const string WorkerRole = "worker";

    public static ActorSystem Create(string role, NodeSettings settings)
    {
        HostPort bind = settings.Bind!.Value;
        HostPort advertise = settings.Advertise
            ?? (bind.IsWildcard ? bind with { Host = HostPort.LocalAddress() } : bind);
        var sockets = new SocketSetup(
            new DnsEndPoint(bind.Host, bind.Port),
            new DnsEndPoint(advertise.Host, advertise.Port),
            settings.Key
        );
        try
        {
            return ActorSystem.Create(ActorSystems.Name, ActorSystems.Setup(ConfigFor(role, settings)).And(sockets));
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
    public static IActorRef ResolvePeer(ActorSystem system, HostPort address, string role)
    {
        IActorRefProvider provider = ((ExtendedActorSystem)system).Provider;
        Address peer = provider.DefaultAddress.WithHost(address.Host).WithPort(address.Port);
        return provider.ResolveActorRef(new RootActorPath(peer) / "user" / role);
    }

    public static SocketTransport TransportOf(ActorSystem system) =>
        system.Settings.Setup.Get<SocketSetup>().Value.Transport!;

    private static Config ConfigFor(string role, NodeSettings settings)
    {
        long timeoutMs = (long)settings.FailureTimeout.TotalMilliseconds;
        string hocon = $"""
            akka.cluster.roles = [{role}]
            akka.cluster.failure-detector.acceptable-heartbeat-pause = {timeoutMs}ms
            """;
        return ConfigurationFactory
            .ParseString(hocon)
            .WithFallback(ConfigurationFactory.FromResource("cluster.conf", typeof(ClusterSystem).Assembly))
            .WithFallback(ActorSystems.Config);
    }
}
