using Microsoft.Data.Sqlite;

namespace Plateau.Cli.Storage;

/// <summary>
/// A journal in the output folder. It keeps SQLite's rollback journal: such folders are often on NFS or Lustre, where the
/// write-ahead log's shared memory is unsafe.
/// </summary>
internal sealed class SqliteStore(string connection) : Store("SQLite.MS", connection, "campaign")
{
    private const int Busy = 5;
    private const int Locked = 6;
    private const int InputOutput = 10;
    private const int CannotOpen = 14;

    // The extended codes of an I/O error. A failed write may be a quota, which waiting does not mend.
    private const int FailedWrite = 778;
    private static readonly int[] FailedLocks = [2314, 3594, 3850];

    // In seconds. A request soon gives up, and is tried again with a word in the log.
    private const int LockWait = 5;

    public static async Task<SqliteStore> OpenAsync(OutputFolder folder, Action<string> log, CancellationToken interrupted)
    {
        var path = folder.PathOf(SqliteName);
        var noLocks = new StoreException(
            $"The file system of {folder.Path} has no file locks, which the SQLite journal needs. Give an --out on another one, "
            + "have it mounted with locks (Lustre's flock; NFS with lockd), or keep the journal in PostgreSQL with --store.");
        if (!folder.HasRecordLocks)
            throw noLocks;
        var text = new SqliteConnectionStringBuilder { DataSource = path, DefaultTimeout = LockWait }.ToString();
        var isNew = !File.Exists(path) || new FileInfo(path).Length == 0;
        StoreException Unopened(SqliteException error) => new($"The journal {path} cannot be opened: {error.Message}");
        void Touch()
        {
            try
            {
                using var connection = new SqliteConnection(text);
                connection.Open();
                using var command = connection.CreateCommand();
                // Reads the header, and writes one to a new file.
                command.CommandText = isNew ? "PRAGMA user_version = 1" : "SELECT count(*) FROM sqlite_schema";
                command.ExecuteNonQuery();
            }
            catch (SqliteException error) when (isNew || error.SqliteErrorCode is not (Busy or Locked))
            {
                // SQLite takes ENOLCK for another's lock, but nobody has one on a new file.
                throw FailedLocks.Contains(error.SqliteExtendedErrorCode) || error.SqliteErrorCode == Busy
                    ? noLocks
                    : Unopened(error);
            }
        }

        var store = new SqliteStore(text);
        try
        {
            await store.PatientlyAsync(Touch, log, interrupted);
            return store;
        }
        catch (SqliteException error)
        {
            throw Unopened(error);
        }
    }

    public override bool MayPass(Exception fault) => fault is SqliteException
    {
        SqliteErrorCode: Busy or Locked or InputOutput or CannotOpen, SqliteExtendedErrorCode: not FailedWrite,
    };

    public override void Dispose() => SqliteConnection.ClearAllPools();
}
