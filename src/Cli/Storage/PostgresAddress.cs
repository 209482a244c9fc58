using System.Text.RegularExpressions;
using Npgsql;
using Plateau.Messages;

namespace Plateau.Cli.Storage;

/// <summary>Reads --store, in libpq's two forms or Npgsql's. No message repeats a value, which may be a password.</summary>
internal static partial class PostgresAddress
{
    // libpq's keys that Npgsql spells otherwise. It has nothing for those that are null, which do no harm when left out.
    private static readonly Dictionary<string, string?> Keys = new()
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["hostaddr"] = "Host",
        ["application_name"] = "Application Name",
        ["fallback_application_name"] = null,
        ["connect_timeout"] = "Timeout",
        ["client_encoding"] = "Client Encoding",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslnegotiation"] = "SSL Negotiation",
        ["sslcompression"] = null,
        ["channel_binding"] = "Channel Binding",
        ["gssencmode"] = "GSS Encryption Mode",
        ["krbsrvname"] = "Kerberos Service Name",
        ["target_session_attrs"] = null,
        ["keepalives"] = null,
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
        ["keepalives_count"] = null,
        ["tcp_user_timeout"] = null,
    };

    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        try
        {
            var address = Address().Match(text) is { Success: true } uri ? FromLibpq(Settings(uri))
                : Pairs().Match(text) is { Success: true } pairs ? FromLibpq(pairs.Groups["key"].Captures.Zip(
                    pairs.Groups["value"].Captures, (key, value) => (key.Value, Escaped().Replace(value.Value, "$1"))))
                : new NpgsqlConnectionStringBuilder(text);
            if (address.Host?.Contains(',') == true)
                address.TargetSessionAttributes ??= "read-write";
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

    private static IEnumerable<(string Key, string Value)> Settings(Match uri) =>
        uri.Groups.Values.Where(part => part.Success && char.IsLetter(part.Name[0]) && part.Name != "query")
            .Select(part => (part.Name, part.Value))
            .Concat(uri.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=', 2))
                .Select(pair => (pair[0], pair.ElementAtOrDefault(1) ?? "")))
            .Select(pair => (pair.Item1, Uri.UnescapeDataString(pair.Item2)));

    private static NpgsqlConnectionStringBuilder FromLibpq(IEnumerable<(string Key, string Value)> settings)
    {
        var address = new NpgsqlConnectionStringBuilder();
        foreach (var (key, value) in settings.Where(setting => setting is not ((_, "") or ("sslrootcert", "system"))))
        {
            if (Keys.GetValueOrDefault(key, key) is not { } own)
                continue;
            try
            {
                // libpq writes verify-full where Npgsql has VerifyFull.
                address[own] = key == "sslmode" ? value.Replace("-", "")
                    : key == "host" && !value.Contains(',') ? value.Trim('[', ']')
                    : value;
            }
            catch (Exception error) when (error is ArgumentException or FormatException && Word().IsMatch(key))
            {
                throw new BadInputException($"--store has a setting '{key}' that is unknown, or has a wrong value.");
            }
        }
        return address;
    }

    [GeneratedRegex(@"^postgres(?:ql)?://(?:(?<user>[^:@/?]*)(?::(?<password>[^/?]*))?@)?"
        + @"(?:(?<host>[^/?,]*?)(?::(?<port>[0-9]+))?|(?<host>[^/?]*))(?:/(?<dbname>[^?]*))?(?:\?(?<query>.*))?$")]
    private static partial Regex Address();

    // Npgsql's own form has semicolons between its settings.
    [GeneratedRegex(@"^\s*(?:(?<key>[a-z_]+)\s*=\s*(?:'(?<value>(?:[^'\\]|\\.)*)'|(?<value>[^\s;']+))(?:\s+|$))+$")]
    private static partial Regex Pairs();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escaped();

    [GeneratedRegex("^[a-z_]{1,30}$")]
    private static partial Regex Word();
}
