using System.CommandLine;

namespace Plateau.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create() => new("check") { Hidden = true };
}
