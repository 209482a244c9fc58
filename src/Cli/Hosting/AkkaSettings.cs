using Akka.Configuration;
using Plateau.Messages;

namespace Plateau.Cli.Hosting;

/// <summary>The built-in files of <c>hocon/</c>, under the user's own.</summary>
internal static class AkkaSettings
{
    private const string Variable = "PLATEAU_HOCON";

    public static Config Base => BuiltIn("base.conf");

    public static Config Journal => BuiltIn("journal.conf");

    public static Config Cluster => BuiltIn("cluster.conf");

    /// <summary>The user's settings over these layers, each of which is over the next.</summary>
    public static Config Stack(params Config[] layers) =>
        layers.Aggregate(Overrides(), (above, below) => above.WithFallback(below));

    /// <summary>Settings with any text as their values.</summary>
    public static Config Of(params (string Path, string Value)[] settings) => ConfigurationFactory.ParseString(
        string.Concat(settings.Select(s => $"{s.Path} = \"{string.Concat(s.Value.Select(c => $"\\u{(int)c:x4}"))}\"\n")));

    private static Config Overrides()
    {
        if (Environment.GetEnvironmentVariable(Variable) is not { Length: > 0 } path)
            return Config.Empty;
        try
        {
            return ConfigurationFactory.ParseString(File.ReadAllText(path));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw BadInputException.At(path, null, $"{Variable} names this file, which cannot be read as HOCON: {error.Message}");
        }
    }

    private static Config BuiltIn(string name)
    {
        using var reader = new StreamReader(typeof(AkkaSettings).Assembly.GetManifestResourceStream(name)!);
        return ConfigurationFactory.ParseString(reader.ReadToEnd());
    }
}
