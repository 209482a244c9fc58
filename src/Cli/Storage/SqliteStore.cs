using Microsoft.Data.Sqlite;

namespace Plateau.Cli.Storage;

/// <summary>
/// A journal in the output folder. It keeps SQLite's rollback journal: such folders are often on NFS or Lustre, where the
/// write-ahead log's shared memory is unsafe.
/// </summary>
internal sealed class SqliteStore(string connection) : Store("SQLite.MS", connection, "campaign")
{
    public static SqliteStore Open(string path)
    {
        var text = new SqliteConnectionStringBuilder { DataSource = path }.ToString();
        try
        {
            using var connection = new SqliteConnection(text);
            connection.Open();
            using var command = connection.CreateCommand();
            // Reads the header, and writes one to a new file.
            command.CommandText = new FileInfo(path).Length == 0
                ? "PRAGMA user_version = 1"
                : "SELECT count(*) FROM sqlite_schema";
            command.ExecuteNonQuery();
            return new SqliteStore(text);
        }
        catch (SqliteException error)
        {
            throw new StoreException($"The journal {path} cannot be opened: {error.Message}");
        }
    }

    public override void Dispose() => SqliteConnection.ClearAllPools();
}
