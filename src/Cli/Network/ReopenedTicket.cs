using Plateau.Messages;

namespace Plateau.Cli.Network;

/// <summary>
/// A resumed run may load its model for minutes. Meanwhile the ticket must not tell workers that the campaign has ended, and if
/// the run is refused, it must do so again.
/// </summary>
internal sealed class ReopenedTicket(string path, Ticket ended) : IDisposable
{
    /// <summary>Null unless there is a ticket that says so. One that cannot be used is the listener's to replace.</summary>
    public static ReopenedTicket? At(string path) => Attempt(() =>
    {
        if (Ticket.Read(path) is not { Finished: true } ended)
            return null;
        (ended with { Finished = false }).Write(path);
        return new ReopenedTicket(path, ended);
    });

    public void Dispose() => Attempt(() =>
    {
        if (Ticket.Read(path)?.Run == ended.Run)
            ended.Write(path);
        return null;
    });

    private static ReopenedTicket? Attempt(Func<ReopenedTicket?> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is BadInputException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
