using System.CommandLine;

namespace Plateau.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create() => new("report") { Hidden = true };
}
