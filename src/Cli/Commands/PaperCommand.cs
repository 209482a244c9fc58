using System.CommandLine;

namespace Plateau.Cli.Commands;

internal static class PaperCommand
{
    public static Command Create() => new("paper") { Hidden = true };
}
