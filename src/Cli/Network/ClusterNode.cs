using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Configuration;
using Akka.Remote.Transport.DotNetty;
using Plateau.Cli.Hosting;
using Plateau.Messages;
using Plateau.Messages.Cluster;

namespace Plateau.Cli.Network;

/// <summary>Starts an actor system that is a member of a campaign's cluster, behind mutual TLS.</summary>
internal static class ClusterNode
{
    /// <param name="port">Zero for any free one.</param>
    /// <param name="flag">The flag that gave the address, for an error.</param>
    public static ActorSystem Start(string host, int port, string flag, Credentials credentials, params Config[] more)
    {
        var bind = Bindable(host, port, flag);
        // Others know a node by the address that it gives them. A name is resolved once, here, so that all agree on it.
        var known = bind.Equals(IPAddress.Any) || bind.Equals(IPAddress.IPv6Any) ? Dns.GetHostName() : bind.ToString();
        var address = AkkaSettings.Of(
            ("akka.remote.dot-netty.tcp.hostname", bind.ToString()), ("akka.remote.dot-netty.tcp.public-hostname", known),
            ("akka.remote.dot-netty.tcp.port", $"{port}"));
        var tls = new DotNettySslSetup(
            credentials.LoadCertificate(), suppressValidation: false, requireMutualAuthentication: true,
            validateCertificateHostname: false,
            (peer, _, _, _, _) => credentials.Trusts(peer));
        var config = AkkaSettings.Stack([address, .. more, AkkaSettings.Cluster, AkkaSettings.Base]);
        var system = ActorSystem.Create(Hello.SystemName, BootstrapSetup.Create().WithConfig(config).And(tls));
        CoordinatedShutdown.Get(system).AddTask(
            CoordinatedShutdown.PhaseBeforeServiceUnbind, "outlive-failed-handshakes",
            () => Task.FromException<Akka.Done>(new OperationCanceledException("Only Plateau ends its actor system.")));
        return system;
    }

    public static Address AddressOf(Ticket ticket) => new("akka.ssl.tcp", Hello.SystemName, ticket.Host, ticket.Port);

    // Tried here because Akka reports a port in use only after a long wait, and not in words for a user.
    private static IPAddress Bindable(string host, int port, string flag)
    {
        try
        {
            var address = IPAddress.TryParse(host, out var literal)
                ? literal
                : Dns.GetHostAddresses(host).OrderBy(each => each.AddressFamily != AddressFamily.InterNetwork).First();
            using var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(new IPEndPoint(address, port));
            socket.Listen();
            return address;
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            throw new BadInputException(
                $"{flag}: cannot listen on {host}:{port} ({error.Message}). Give an address of this node and a free port.");
        }
    }
}
