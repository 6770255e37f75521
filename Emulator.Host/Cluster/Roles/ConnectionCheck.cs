using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using Emulator.Host.Cluster.Security;

namespace Emulator.Host.Cluster.Roles;

/// <summary>
/// Connects to the coordinator before Akka does, because Akka cannot tell a worker why it was refused.
/// </summary>
internal static class ConnectionCheck
{
    private const string NoTls =
        "something there does not speak TLS: a coordinator with --insecure, or a forwarder with nothing behind it";

    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(5);

    /// <summary>
    /// Returns the local address that reaches the coordinator, or else an error that is worth a retry.
    /// </summary>
    /// <exception cref="ClusterException">The coordinator will never accept this worker's key.</exception>
    public static async Task<(IPAddress? Local, string? Error)> TryAsync(
        HostPort coordinator,
        ClusterKey? key,
        CancellationToken stop
    )
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(stop);
        limit.CancelAfter(ConnectTimeout);
        using var client = new TcpClient(AddressFamily.InterNetwork);
        try
        {
            await client.ConnectAsync(coordinator.Host, coordinator.Port, limit.Token);
        }
        catch (Exception exception) when (exception is SocketException or OperationCanceledException)
        {
            return (null, exception is SocketException ? exception.Message : "no answer");
        }

        // A connection to a closed local port can be a TCP self-connection.
        var local = (IPEndPoint)client.Client.LocalEndPoint!;
        if (local.Equals(client.Client.RemoteEndPoint))
            return (null, "no answer");
        bool? isSameKey = await PresentsSameKeyAsync(client, key, limit.Token);
        if (isSameKey == false)
        {
            throw new ClusterException(
                key is null
                    ? $"the coordinator at {coordinator} refuses a worker without a key. Give --key with its key file."
                    : $"the coordinator at {coordinator} has another key. Give both the same key file."
            );
        }

        if (isSameKey == true || key is null)
            return (local.Address, null);
        return (null, limit.IsCancellationRequested ? "no answer" : NoTls);
    }

    /// <summary>
    /// Returns true if the peer presents this key's certificate, false for another one, and null for none.
    /// </summary>
    private static async Task<bool?> PresentsSameKeyAsync(TcpClient client, ClusterKey? key, CancellationToken limit)
    {
        bool? matches = null;
        await using var tls = new SslStream(client.GetStream());
        try
        {
            await tls.AuthenticateAsClientAsync(
                new SslClientAuthenticationOptions
                {
                    TargetHost = "wsnemu",
                    ClientCertificates = key is null ? null : new X509CertificateCollection { key.Certificate },
                    CertificateChainPolicy = ClusterKey.OfflineChainPolicy,
                    RemoteCertificateValidationCallback = (_, certificate, _, _) =>
                        (matches = key?.Matches(certificate) ?? false).Value,
                },
                limit
            );
        }
        catch (Exception exception)
            when (exception is AuthenticationException or IOException or OperationCanceledException)
        {
            // Only the certificate matters, not whether the handshake completes.
        }

        return matches;
    }
}
