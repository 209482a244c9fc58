using System.Runtime.InteropServices;
using Plateau.Messages.Campaigns;

namespace Plateau.Cli.Hosting;

/// <summary>
/// Turns SIGINT and SIGTERM into a request to wind down, and sees to it that the process exits within five seconds.
/// </summary>
internal sealed class Signals : IDisposable
{
    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(4.5);

    private readonly CancellationTokenSource _received = new();
    private readonly PosixSignalRegistration[] _registrations;

    public Signals() =>
        _registrations =
            [.. new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM }.Select(signal => PosixSignalRegistration.Create(signal, Receive))];

    public CancellationToken Received => _received.Token;

    public void Dispose()
    {
        foreach (var registration in _registrations)
            registration.Dispose();
        _received.Dispose();
    }

    private void Receive(PosixSignalContext context)
    {
        context.Cancel = true;
        // Exiting at any moment is safe, since the journal is; winding down only saves the last seconds of work.
        new Thread(() =>
        {
            Thread.Sleep(Deadline);
            Environment.Exit((int)CampaignStatus.Interrupted);
        })
        { IsBackground = true }.Start();
        _ = _received.CancelAsync();
    }
}
