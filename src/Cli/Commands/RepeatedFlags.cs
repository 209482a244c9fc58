using System.CommandLine;

namespace Plateau.Cli.Commands;

/// <summary>A script may give a flag and then pass on its user's, so the last value of a flag wins.</summary>
internal static class RepeatedFlags
{
    public static string[] Dropped(RootCommand root, string[] arguments)
    {
        var single = root.Subcommands.Where(command => command.Name == arguments.FirstOrDefault())
            .SelectMany(command => command.Options).Where(option => option.Arity.Equals(ArgumentArity.ExactlyOne))
            .Select(option => option.Name).ToHashSet();
        var given = new List<(string? Flag, string[] Words)>();
        for (var (at, ended) = (0, false); at < arguments.Length; at += given[^1].Words.Length)
        {
            ended |= arguments[at] == "--";
            var flag = arguments[at].Split('=')[0] is var name && !ended && single.Contains(name) ? name : null;
            var words = flag == arguments[at] ? 2 : 1;
            given.Add((flag, arguments[at..Math.Min(at + words, arguments.Length)]));
        }
        return [.. given.Where((each, i) => each.Flag is null || given.FindLastIndex(other => other.Flag == each.Flag) == i)
            .SelectMany(each => each.Words)];
    }
}
