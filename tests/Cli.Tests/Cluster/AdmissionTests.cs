using System.Net.Security;
using System.Net.Sockets;
using System.Runtime.Serialization;
using System.Runtime.Versioning;
using Akka.Actor;
using Akka.Persistence.Sql;
using Plateau.Cli.Network;
using Plateau.Cli.Tests.Running;
using Plateau.Messages.Cluster;

namespace Plateau.Cli.Tests.Cluster;

[UnsupportedOSPlatform("windows")]
public class AdmissionTests
{
    [SkippableFact]
    public async Task Strangers_are_turned_away_with_the_reason_and_the_campaign_goes_on()
    {
        using var bench = Bench.Python(more: "seed: 1\nmethod: recipe");
        bench.Run("alone").Expect(0);
        bench.Sleep(0.5);
        var coordinator = bench.Start("out", "--walkers", "1", "--listen", "127.0.0.1:0").Says("Listening");
        var path = bench.Files.PathOf("out/join.ticket");
        var ticket = Ticket.Read(path)!;
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(path));

        string Refusal(Ticket held, params string[] flags)
        {
            held.Write(bench.Files.Write("held/join.ticket", ""));
            return bench.Worker("held", flags).Wait().Expect(2).Error;
        }
        Assert.Contains("for another campaign", Refusal(ticket with { Credentials = Credentials.Create() }));
        Assert.Contains("protocol version 99", Refusal(ticket with { Protocol = 99 }));
        Assert.Contains("at most 4096 walkers", Refusal(ticket, "--walkers", "4096"));
        var edited = Path.GetDirectoryName(bench.WriteModel("return -(x[0] ** 2 + x[1] ** 2) / 2", "edited/model.py"))!;
        Assert.Contains("at a check point", Refusal(ticket, "--dir", edited));
        Assert.Contains("cannot be started here", Refusal(ticket, "--dir", bench.Files.PathOf("held")));
        coordinator.Says("was turned away: the likelihood gives");

        Assert.Contains("protocol version 99", (await HelloAsync(ticket, new Hello(99, "newer", 1))).Reason);
        Assert.True(await IsLetInAsync(ticket, ticket.Credentials));
        Assert.False(await IsLetInAsync(ticket, Credentials.Create()));
        Assert.False(await IsLetInAsync(ticket, null));

        bench.Sleep(0);
        coordinator.Wait().Expect(0);
        bench.AssertSameResult("alone", "out");
    }

    [Fact]
    public async Task A_node_reads_only_its_own_schemas_and_those_of_the_cluster()
    {
        using var system =
            (ExtendedActorSystem)ClusterNode.Start("127.0.0.1", 0, "", Credentials.Create(), SqlPersistence.DefaultConfiguration);
        Akka.Persistence.Persistence.Instance.Apply(system);
        var json = """{"$type":"System.Text.StringBuilder, System.Runtime"}"""u8.ToArray();
        bool Refuses(int id) =>
            Record.Exception(() => system.Serialization.Deserialize(json, id, "System.Text.StringBuilder"))
                is SerializationException error
            && (error.Message.Contains("turned off") || error.Message.Contains("Cannot find serializer"));

        // Null, raw bytes, the cluster's gossip, actor selections, strings and integers, and Plateau's messages.
        Assert.Equal([0, 4, 5, 6, 17, 4056], Enumerable.Range(-100, 5000).Where(id => !Refuses(id)));
        Assert.True(system.Settings.Config.GetBoolean("akka.remote.untrusted-mode"));
        await system.Terminate();
    }

    [Fact]
    public async Task A_failed_handshake_does_not_end_the_node_that_began_it()
    {
        var credentials = Credentials.Create();
        using var node = ClusterNode.Start("127.0.0.1", 0, "", credentials);
        using var stranger = ClusterNode.Start("127.0.0.1", 0, "", Credentials.Create());
        var cluster = Akka.Cluster.Cluster.Get(node);
        await cluster.JoinAsync(cluster.SelfAddress);

        node.ActorSelection($"{Akka.Cluster.Cluster.Get(stranger).SelfAddress}/user/gateway").Tell(new Echo());

        var shutdown = CoordinatedShutdown.Get(node);
        Child.Until(() => shutdown.ShutdownReason is not null, "Akka to begin its shutdown");
        await Task.WhenAny(shutdown.Run(shutdown.ShutdownReason));
        Assert.False(node.WhenTerminated.IsCompleted);
        Assert.Equal(Akka.Cluster.MemberStatus.Up, cluster.SelfMember.Status);
        Assert.False(cluster.IsTerminated);
    }

    private static async Task<Refusal> HelloAsync(Ticket ticket, Hello hello)
    {
        using var system = ClusterNode.Start("127.0.0.1", 0, "", ticket.Credentials);
        return await system.ActorSelection($"{ClusterNode.AddressOf(ticket)}/user/{Hello.Recipient}")
            .Ask<Refusal>(hello, TimeSpan.FromMinutes(2));
    }

    // The server hangs up on a client that it does not trust, and waits for one that it does to speak.
    private static async Task<bool> IsLetInAsync(Ticket ticket, Credentials? shown)
    {
        using var client = new TcpClient(ticket.Host, ticket.Port);
        await using var tls = new SslStream(client.GetStream());
        using var certificate = shown?.LoadCertificate();
        var options = new SslClientAuthenticationOptions
        {
            ClientCertificates = certificate is null ? null : [certificate],
            RemoteCertificateValidationCallback = (_, peer, _, _) => ticket.Credentials.Trusts(peer),
            AllowTlsResume = false,
        };
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(shown == ticket.Credentials ? 3 : 12));
        var error = await Record.ExceptionAsync(async () =>
        {
            await tls.AuthenticateAsClientAsync(options);
            await tls.ReadExactlyAsync(new byte[1], patience.Token);
        });
        return error is OperationCanceledException;
    }
}
