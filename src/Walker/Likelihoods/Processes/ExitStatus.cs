namespace Plateau.Walker.Likelihoods.Processes;

internal static class ExitStatus
{
    /// <summary>Puts a wait status into words.</summary>
    public static (Loss Loss, string Ending) Describe(int status)
    {
        var (signal, code) = (status & 0x7F, (status >> 8) & 0xFF);
        // A wrapper script reports its program's signal as 128 more.
        var loss = (signal == 0 ? code - 128 : signal) is 1 or 2 or 15 ? Loss.Interruption : Loss.Crash;
        return (loss, signal == 0 ? $"exited with code {code}" : $"was killed by signal {signal}{Name(signal)}");
    }

    private static string Name(int signal) => signal switch
    {
        2 => " (SIGINT)",
        4 => " (SIGILL, an instruction that this processor lacks)",
        6 => " (SIGABRT)",
        8 => " (SIGFPE)",
        9 => " (SIGKILL, as when memory runs out)",
        11 => " (SIGSEGV, a segmentation fault)",
        15 => " (SIGTERM)",
        _ => "",
    };
}
