using System.Globalization;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Cluster;

/// <summary>A host name or IPv4 address, and a port.</summary>
internal readonly record struct HostPort(string Host, int Port)
{
    public bool IsWildcard => Host == "0.0.0.0";

    /// <summary>Reads an option's value. Port 0, where it is allowed, means any free one.</summary>
    public static HostPort Parse(string option, string text, bool allowsAnyPort)
    {
        if (
            text.Split(':') is [var host, var digits]
            && Uri.CheckHostName(host) is UriHostNameType.Dns or UriHostNameType.IPv4
            && ushort.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out ushort port)
            && (port > 0 || allowsAnyPort)
        )
        {
            return new HostPort(host.ToLowerInvariant(), port);
        }

        throw new InputException(
            $"{option} {text}",
            "write a host's name or IPv4 address and a port, as in 192.168.1.10:7400."
        );
    }

    /// <summary>
    /// Returns this machine's most likely address for other machines, preferring an interface with a gateway.
    /// </summary>
    public static string LocalAddress()
    {
        IEnumerable<IPAddress> candidates =
            from card in NetworkInterface.GetAllNetworkInterfaces()
            where card.OperationalStatus != OperationalStatus.Down
            let properties = card.GetIPProperties()
            from unicast in properties.UnicastAddresses
            where unicast.Address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(unicast.Address)
            orderby properties.GatewayAddresses.Count == 0
            select unicast.Address;
        return candidates.FirstOrDefault(IPAddress.Loopback).ToString();
    }

    public override string ToString() => $"{Host}:{Port}";
}
