using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;

namespace Plateau.Cli.Network;

/// <summary>
/// A TLS handshake with the ticket's address, before any actor system starts. Akka would show a coordinator that is away and one
/// of another campaign alike, as silence.
/// </summary>
/// <param name="Local">This node's address on the way to the coordinator; null if nothing answered.</param>
/// <param name="IsOtherCampaign">Something answered whose certificate is not this campaign's.</param>
internal sealed record TlsProbe(IPAddress? Local, bool IsOtherCampaign)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public static async Task<TlsProbe> AtAsync(Ticket ticket, CancellationToken cancel)
    {
        var otherCampaign = false;
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(Patience);
        try
        {
            using var client = new TcpClient();
            await client.ConnectAsync(ticket.Host, ticket.Port, limit.Token);
            await using var tls = new SslStream(client.GetStream());
            using var certificate = ticket.Credentials.LoadCertificate();
            var options = new SslClientAuthenticationOptions
            {
                ClientCertificates = [certificate],
                RemoteCertificateValidationCallback = (_, peer, _, _) => !(otherCampaign = !ticket.Credentials.Trusts(peer)),
            };
            await tls.AuthenticateAsClientAsync(options, limit.Token);
            var local = ((IPEndPoint)client.Client.LocalEndPoint!).Address;
            return new TlsProbe(local.IsIPv4MappedToIPv6 ? local.MapToIPv4() : local, IsOtherCampaign: false);
        }
        catch (Exception error)
            when (error is SocketException or IOException or AuthenticationException or OperationCanceledException)
        {
            cancel.ThrowIfCancellationRequested();
            return new TlsProbe(null, otherCampaign);
        }
    }
}
