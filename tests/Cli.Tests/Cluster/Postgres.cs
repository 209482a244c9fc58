using Npgsql;

namespace Plateau.Cli.Tests.Cluster;

internal static class Postgres
{
    private const string Variable = "PLATEAU_TEST_POSTGRES";

    /// <summary>The connection string, with a password, of a database that the tests may write to.</summary>
    public static NpgsqlConnectionStringBuilder Server()
    {
        var text = Environment.GetEnvironmentVariable(Variable);
        Skip.If(string.IsNullOrEmpty(text), $"{Variable} names no PostgreSQL server.");
        return new NpgsqlConnectionStringBuilder(text);
    }
}
