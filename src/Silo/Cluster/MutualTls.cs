using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;
using ScClust.Formats;

namespace ScClust.Silo.Cluster;

/// <summary>Both ends of every connection show a certificate from the deployment's own authority, and trust no other.</summary>
internal sealed class MutualTls(X509Certificate2 own, X509Certificate2Collection authorities)
{
    public const string Variable = "SCCLUST_TLS";

    private const string ServerUse = "1.3.6.1.5.5.7.3.1", ClientUse = "1.3.6.1.5.5.7.3.2";

    /// <summary>Reads a folder laid out as Kubernetes mounts a TLS secret.</summary>
    public static MutualTls Load(string folder)
    {
        const string Remedy = "It must hold ca.crt, tls.crt and tls.key in PEM form; deploy/make-certificates makes them.";
        try
        {
            var authorities = new X509Certificate2Collection();
            authorities.ImportFromPemFile(Path.Combine(folder, "ca.crt"));
            using var pem = X509Certificate2.CreateFromPemFile(Path.Combine(folder, "tls.crt"), Path.Combine(folder, "tls.key"));

            // Windows cannot use a key that came straight from PEM.
            var tls =
                new MutualTls(X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null), authorities);
            return tls.Trusts(pem, ClientUse)
                ? tls
                : throw new InputException(
                    $"{folder}: tls.crt has expired, is not for clients, or was not signed by ca.crt. Issue a new one.");
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException($"The TLS folder {folder} cannot be read: {error.Message} {Remedy}", error);
        }
    }

    /// <summary>A silo both accepts and dials, so it asks of its peers only what all members and users have.</summary>
    public void ForSilo(TlsOptions options) => Configure(options, ClientUse);

    public void ForClient(TlsOptions options) => Configure(options, ServerUse);

    private void Configure(TlsOptions options, string peerUse)
    {
        options.LocalCertificate = own;
        options.ClientCertificateMode = options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;

        // Silos come and go by address, so the authority identifies them, not a host name.
        options.OnAuthenticateAsClient = (_, connection) => connection.TargetHost = "scclust";
        options.RemoteCertificateValidation = (certificate, _, _) => certificate is not null && Trusts(certificate, peerUse);
    }

    private bool Trusts(X509Certificate2 certificate, string use)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.ApplicationPolicy.Add(new(use));
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return chain.Build(certificate);
    }
}
