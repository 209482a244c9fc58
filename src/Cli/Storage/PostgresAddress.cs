using Npgsql;
using Plateau.Messages;

namespace Plateau.Cli.Storage;

/// <summary>Reads the value of --store. No message repeats it, since it may hold a password.</summary>
internal static class PostgresAddress
{
    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        try
        {
            var address = text.StartsWith("postgres://", StringComparison.Ordinal)
                || text.StartsWith("postgresql://", StringComparison.Ordinal)
                ? FromUri(new Uri(text))
                : new NpgsqlConnectionStringBuilder(text);
            if (!string.IsNullOrEmpty(address.Host))
                return address;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The library's own message would quote the text.
        }
        throw new BadInputException(
            "--store is not a PostgreSQL address. Write 'postgresql://USER@HOST:PORT/DATABASE' or "
            + "'Host=HOST;Port=PORT;Username=USER;Database=DATABASE', and give the password in PGPASSWORD or ~/.pgpass.");
    }

    private static NpgsqlConnectionStringBuilder FromUri(Uri uri)
    {
        var user = uri.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        var address = new NpgsqlConnectionStringBuilder
        {
            Host = uri.IdnHost,
            Port = uri.Port > 0 ? uri.Port : NpgsqlConnection.DefaultPort,
            Database = uri.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(uri.AbsolutePath[1..]) : null,
            Username = user[0].Length > 0 ? user[0] : null,
            Password = user.ElementAtOrDefault(1),
        };
        foreach (var pair in uri.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries)
            .Select(part => part.Split('=', 2)))
        {
            // libpq writes verify-full where Npgsql has VerifyFull.
            var value = Uri.UnescapeDataString(pair.ElementAtOrDefault(1) ?? "");
            address[pair[0] == "user" ? "Username" : pair[0]] = pair[0] == "sslmode" ? value.Replace("-", "") : value;
        }
        return address;
    }
}
