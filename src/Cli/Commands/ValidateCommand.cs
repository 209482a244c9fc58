using System.CommandLine;

namespace Plateau.Cli.Commands;

internal static class ValidateCommand
{
    public static Command Create() => new("validate") { Hidden = true };
}
