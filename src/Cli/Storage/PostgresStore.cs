using System.Security.Cryptography;
using System.Text;
using Npgsql;
using Plateau.Formats.Output;
using Plateau.Messages;

namespace Plateau.Cli.Storage;

/// <summary>
/// A journal in a PostgreSQL database, which many campaigns may share. A session of its own holds an advisory lock on the
/// campaign, so there is one writer at a time, and the lock goes when that writer does.
/// </summary>
internal sealed class PostgresStore : Store
{
    private const int LockTries = 20;

    private readonly NpgsqlConnectionStringBuilder _address;
    private readonly NpgsqlConnection _session;
    private readonly CancellationTokenSource _closing = new();
    private readonly TaskCompletionSource<string> _lost = new();

    private PostgresStore(NpgsqlConnectionStringBuilder address, string id) : base("PostgreSQL.15", address.ToString(), id)
    {
        _address = address;
        _session = new NpgsqlConnection(new NpgsqlConnectionStringBuilder(address.ToString()) { Pooling = false }.ToString());
    }

    public override Task<string> Lost => _lost.Task;

    private string Where => $"The PostgreSQL database at {_address.Host}:{_address.Port}";

    public static new PostgresStore Open(OutputFolder folder, string text)
    {
        // The folder's path names a new campaign, so that one whose folder is lost is found again. The folder remembers the
        // name, so that it can be moved.
        var marker = folder.PathOf(PostgresName);
        var known = File.Exists(marker);
        var id = known ? File.ReadAllText(marker).Trim() : $"plateau-{Convert.ToHexStringLower(Hash(folder.Path), 0, 12)}";
        var store = new PostgresStore(PostgresAddress.Parse(text), id);
        try
        {
            store.Claim(hasChains: File.Exists(GrowingFiles.ChainPath(folder.Path, 0)));
            if (!known)
                WholeFile.Write(marker, id + '\n');
            _ = store.WatchAsync();
            return store;
        }
        catch (Exception error) when (error is NpgsqlException or System.Net.Sockets.SocketException or TimeoutException)
        {
            store.Dispose();
            throw new StoreException(store.Redact($"{store.Where} cannot be used: {error.GetBaseException().Message}"));
        }
    }

    public override string Redact(string text) =>
        _address.Password is { Length: > 0 } password ? text.Replace(password, "***") : text;

    public override void Dispose()
    {
        _closing.Cancel();
        _session.Dispose();
    }

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private void Claim(bool hasChains)
    {
        _session.Open();
        // Without these, the lock of a coordinator whose host died would outlive it by hours.
        Ask("SET tcp_keepalives_idle = 20; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 4; SELECT true");
        var hasTable = Ask("SELECT to_regclass('plateau_journal') IS NOT NULL");
        if (!hasTable && !Ask("SELECT coalesce(has_schema_privilege(current_schema(), 'CREATE'), false)"))
            throw new StoreException($"{Where} does not let this user create tables. Grant CREATE on its schema.");
        if (hasChains && !(hasTable && Ask("SELECT EXISTS (SELECT FROM plateau_journal WHERE persistence_id = $1)", CampaignId)))
            throw new BadInputException(
                $"{Where} does not hold this folder's campaign. Give the --store that it began with, or another --out.");
        for (var tries = 0; !Ask("SELECT pg_try_advisory_lock($1)", BitConverter.ToInt64(Hash(CampaignId))); tries++)
        {
            if (tries == LockTries)
                throw new BadInputException(
                    $"{Where} has this campaign in use by another plateau run. Let it end, or give another --out.");
            Thread.Sleep(100);
        }
    }

    private bool Ask(string query, object? argument = null)
    {
        using var command = new NpgsqlCommand(query, _session);
        if (argument is not null)
            command.Parameters.Add(new NpgsqlParameter { Value = argument });
        return (bool)command.ExecuteScalar()!;
    }

    // Losing the session loses the lock, so the run must end even if the journal's own connections come back.
    private async Task WatchAsync()
    {
        try
        {
            using var timer = new PeriodicTimer(TimeSpan.FromSeconds(2));
            while (await timer.WaitForNextTickAsync(_closing.Token))
                Ask("SELECT true");
        }
        catch (Exception error) when (error is NpgsqlException or InvalidOperationException or OperationCanceledException)
        {
            if (!_closing.IsCancellationRequested)
                _lost.SetResult($"{Where} is unreachable: {error.GetBaseException().Message}");
        }
    }
}
