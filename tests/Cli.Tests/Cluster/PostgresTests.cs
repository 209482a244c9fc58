using Npgsql;
using Plateau.Cli.Storage;
using Plateau.Cli.Tests.Running;
using Plateau.Messages;

namespace Plateau.Cli.Tests.Cluster;

public class PostgresTests
{
    private const string Recipe = "seed: 1\nmethod: recipe";

    [SkippableFact]
    public void A_database_that_goes_away_is_waited_for_and_then_given_up_without_the_password()
    {
        var server = NewDatabase();
        using var bench = Bench.Python(more: Recipe);
        bench.Run("alone").Expect(0);
        bench.Sleep(0.05);
        var hasty = new Dictionary<string, string>
        {
            ["PLATEAU_HOCON"] = bench.Files.Write("hasty.conf", "akka.persistence.journal.sql.patience = 2s"),
        };
        void Allow(bool connections) => Ask(
            Postgres.Server(), $"ALTER DATABASE {server.Database} ALLOW_CONNECTIONS {connections}",
            $"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{server.Database}' AND NOT {connections}");
        var run = bench.Start(hasty, "out", "--store", server.ToString());
        bench.AwaitCalls(40, run);

        // A copy of the folder has a lock file of its own, so only the database can refuse it.
        bench.Files.Write("copy/journal.postgresql", bench.Read("out", "journal.postgresql"));
        var second = bench.Run("copy", "--store", server.ToString()).Expect(2);
        Allow(false);
        var lost = run.Wait().Expect(1);
        var closed = bench.Start(hasty, "out", "--store", server.ToString()).Wait().Expect(1);
        var unbegun = bench.Run("new", "--store", server.ToString()).Expect(1);
        run = bench.Start("out", "--store", server.ToString());
        run.Says("Waiting up to 10 min");
        Allow(true);
        bench.AwaitCalls(10, run);
        Allow(false);
        Child.Until(() => run.Error.AsSpan().Count("Waiting up to 10 min") == 2, "a second wait");
        Allow(true);
        Child.Until(() => run.Error.AsSpan().Count("The store is back") == 2, "its end");
        bench.Sleep(0);

        run.Wait().Expect(0);
        bench.AssertSameResult("alone", "out");
        Assert.Contains("in use by another plateau run", second.Error);
        Assert.Contains("journal cannot be written", lost.Error);
        Assert.Matches("Waiting up to(?s).*cannot be used", closed.Error);
        Assert.DoesNotContain("Waiting", unbegun.Error);
        Assert.DoesNotContain(server.Password!, string.Concat(second, lost, closed, run.Error)
            + string.Concat(Directory.GetFiles(bench.Files.PathOf("out")).Select(File.ReadAllText)));
    }

    [SkippableFact]
    public void A_resume_outlasts_the_loss_of_its_first_reads()
    {
        var server = NewDatabase();
        using var bench = Bench.Python(more: Recipe);
        bench.Run("alone").Expect(0);
        bench.Run("out", "--store", server.ToString(), "--max-calls", "300").Expect(3);
        using var source = NpgsqlDataSource.Create(server);
        using var holder = source.OpenConnection();
        void Lock(string table) => new NpgsqlCommand($"BEGIN; LOCK TABLE {table}", holder).ExecuteNonQuery();
        bool Blocks(string table, string then = "true") => source.CreateCommand(
            $"SELECT {then} FROM pg_locks WHERE relation = '{table}'::regclass AND NOT granted").ExecuteScalar() is true;

        Lock("plateau_snapshot");
        var run = bench.Start("out", "--store", server.ToString());
        Child.Until(() => Blocks("plateau_snapshot"), "the snapshot's read");
        Lock("plateau_journal");
        Assert.True(Blocks("plateau_snapshot", then: "pg_terminate_backend(pid)"));
        Child.Until(() => Blocks("plateau_journal", then: "pg_terminate_backend(pid)"), "the journal's first read");
        holder.Close();

        run.Wait().Expect(0);
        bench.AssertSameResult("alone", "out");
    }

    [SkippableFact]
    public void A_second_user_with_an_idle_limit_begins_anew_where_a_folder_was_moved_away_and_can_rebuild_that_one()
    {
        var owner = NewDatabase();
        var (user, secret) = ($"guest_{Guid.NewGuid():N}", $"{Guid.NewGuid():N}");
        using var bench = Bench.Python(more: "method: recipe");
        bench.Run("out", "--store", owner.ToString(), "--max-calls", "300").Expect(3);
        Assert.Contains("Give the same --store", bench.Run("out").Expect(2).Error);
        Directory.Move(bench.Files.PathOf("out"), bench.Files.PathOf("old"));
        Ask(owner, $"CREATE USER {user} PASSWORD '{secret}'", $"ALTER USER {user} SET idle_session_timeout = '300ms'",
            $"GRANT ALL ON ALL TABLES IN SCHEMA public TO {user}", $"GRANT ALL ON ALL SEQUENCES IN SCHEMA public TO {user}");
        var store = $"postgresql://{user}:{secret}@{owner.Host}:{owner.Port}/{owner.Database}"
            + "?connect_timeout=20&application_name=x";
        bench.Sleep(0.7);

        var log = bench.Run("out", "--store", store, "--max-calls", "6", "--walkers", "1", "--chains", "1").Expect(3).Error;

        var id = bench.Read("old", "journal.postgresql").Trim();
        Assert.Matches($"write {id} into(?s).*Starting", log);
        bench.Sleep(0);
        bench.Files.Write("found/journal.postgresql", id);
        bench.Run("found", "--store", owner.ToString(), "--max-calls", "300").Expect(3);
        Assert.Equal((long)bench.Summary("old")["seed"]!, (long)bench.Summary("found")["seed"]!);
    }

    [Theory]
    [InlineData("postgresql://me:p%40ss@db:6543/runs?sslmode=verify-full&sslrootcert=/ca.pem&connect_timeout=7&keepalives=1")]
    [InlineData("host=db port=6543 user=me password='p@ss' dbname=runs sslmode=verify-full "
        + "sslrootcert=/ca.pem connect_timeout=7")]
    [InlineData("Host=db;Port=6543;Username=me;Password=p@ss;Database=runs;SslMode=VerifyFull;RootCertificate=/ca.pem;Timeout=7")]
    public void An_address_may_be_in_libpqs_forms(string text)
    {
        var address = PostgresAddress.Parse(text);

        Assert.Equal(("db", 6543, "me", "p@ss"), (address.Host, address.Port, address.Username, address.Password));
        Assert.Equal(("runs", 7), (address.Database, address.Timeout));
        Assert.Equal((SslMode.VerifyFull, "/ca.pem"), (address.SslMode, address.RootCertificate));
    }

    [Fact]
    public void An_unknown_setting_is_named_without_its_value() => Assert.Matches(
        "^[^7]*'colour'[^7]*$", Assert.Throws<BadInputException>(() => PostgresAddress.Parse("postgres://db?colour=7")).Message);

    private static NpgsqlConnectionStringBuilder NewDatabase()
    {
        var (server, name) = (Postgres.Server(), $"test_{Guid.NewGuid():N}");
        Ask(server, $"CREATE DATABASE {name}");
        server.Database = name;
        return server;
    }

    private static void Ask(NpgsqlConnectionStringBuilder server, params string[] commands)
    {
        using var source = NpgsqlDataSource.Create(server);
        Array.ForEach(commands, command => source.CreateCommand(command).ExecuteNonQuery());
    }
}
