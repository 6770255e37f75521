using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Cluster.Security;

/// <summary>
/// A self-signed certificate with its private key, which all members of a cluster share. Each side of a connection
/// proves that it holds the private key, and accepts no other certificate, so no authority or host name is involved.
/// </summary>
internal sealed class ClusterKey
{
    private ClusterKey(string pem)
    {
        // Windows cannot use a key for TLS until it has been through PKCS #12.
        using var parsed = X509Certificate2.CreateFromPem(pem, pem);
        Pem = pem;
        Certificate = X509CertificateLoader.LoadPkcs12(parsed.Export(X509ContentType.Pkcs12), password: null);
    }

    /// <summary>Disables downloads. By default TLS fetches any issuer URL that a peer's certificate names.</summary>
    public static X509ChainPolicy OfflineChainPolicy =>
        new() { DisableCertificateDownloads = true, RevocationMode = X509RevocationMode.NoCheck };

    /// <summary>The content of a key file.</summary>
    public string Pem { get; }

    public X509Certificate2 Certificate { get; }

    public static ClusterKey Generate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using X509Certificate2 certificate = new CertificateRequest(
            "CN=wsnemu",
            key,
            HashAlgorithmName.SHA256
        ).CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddYears(100));
        return new ClusterKey($"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n");
    }

    /// <param name="pem">The content of a key file.</param>
    /// <param name="where">The file's name, for an error message.</param>
    public static ClusterKey Parse(string pem, string where)
    {
        try
        {
            return new ClusterKey(pem);
        }
        catch (Exception exception) when (exception is CryptographicException or ArgumentException)
        {
            throw new InputException(where, "this is not a cluster key. Make one with `wsnemu key FILE`.");
        }
    }

    public SslClientAuthenticationOptions AsClient() =>
        new()
        {
            TargetHost = "wsnemu",
            ClientCertificates = [Certificate],
            CertificateChainPolicy = OfflineChainPolicy,
            RemoteCertificateValidationCallback = (_, peer, _, _) => Matches(peer),
        };

    public SslServerAuthenticationOptions AsServer() =>
        new()
        {
            ServerCertificate = Certificate,
            ClientCertificateRequired = true,
            CertificateChainPolicy = OfflineChainPolicy,
            RemoteCertificateValidationCallback = (_, peer, _, _) => Matches(peer),
        };

    public bool Matches(X509Certificate? peer) =>
        peer is not null && peer.GetRawCertData().AsSpan().SequenceEqual(Certificate.RawData);
}
