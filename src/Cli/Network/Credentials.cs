using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Plateau.Cli.Network;

/// <summary>
/// A campaign's own certificate authority, and the one certificate that it signed for the campaign's nodes, as PEM. The
/// authority's key is thrown away at once, so nothing else can ever be signed.
/// </summary>
internal sealed record Credentials(string Authority, string Certificate, string Key)
{
    public static Credentials Create()
    {
        // Nodes' clocks may be days apart.
        var (from, until) = (DateTimeOffset.UtcNow.AddDays(-7), DateTimeOffset.UtcNow.AddYears(20));
        using var authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var authorityRequest =
            new CertificateRequest($"CN=Plateau campaign {Guid.NewGuid():N}", authorityKey, HashAlgorithmName.SHA256);
        authorityRequest.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority(0));
        using var authority = authorityRequest.CreateSelfSigned(from, until);

        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Plateau node", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForEndEntity());
        using var certificate = request.Create(authority, from, until, [1, .. RandomNumberGenerator.GetBytes(15)]);
        return new Credentials(
            authority.ExportCertificatePem(), certificate.ExportCertificatePem(), key.ExportPkcs8PrivateKeyPem());
    }

    public X509Certificate2 LoadCertificate() => X509Certificate2.CreateFromPem(Certificate, Key);

    /// <summary>Whether this campaign's authority, and no other, signed the peer's certificate.</summary>
    public bool Trusts(X509Certificate? peer)
    {
        if (peer is null)
            return false;
        using var authority = X509Certificate2.CreateFromPem(Authority);
        using var certificate = new X509Certificate2(peer);
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.Add(authority);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return chain.Build(certificate);
    }

    // A record would print its key.
    public override string ToString() => nameof(Credentials);
}
