using System.Runtime.InteropServices;
using System.Text;

namespace Plateau.Walker.Likelihoods.Processes;

/// <summary>
/// A sleeping shell that leads the model's process group, and kills the group when its input closes. The kernel closes that
/// however Plateau ends, so even kill -9 leaves no orphan. A group of its own also keeps Ctrl-C from the model.
/// </summary>
internal sealed class Guard : IDisposable
{
    // On Linux, "end" also finds descendants that have left the group, as those of mpirun and timeout do. It must not stop
    // a process first: the kernel hangs up on an orphaned group that has a stopped member, and the trail is lost.
    private const string Script = """
        trap '' HUP INT QUIT TERM
        end() { for child in $(cat /proc/"$1"/task/*/children); do end "$child"; done; kill -s KILL "$1"; }
        read -r model && { read -r gone || end "$model"; }
        [ -z "$1" ] || rm -rf -- "$1"
        kill -s KILL 0
        """;

    private readonly SafeHandle _lifeline;
    private readonly Lock _lock = new();

    /// <param name="scratch">A folder that ends with the model.</param>
    public Guard(string? scratch)
    {
        (var input, _lifeline) = Posix.Pipe();
        using (input)
        using (var nowhere = File.OpenHandle("/dev/null", FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
        {
            string[] environment = [$"PATH=/usr/bin:/bin:{Environment.GetEnvironmentVariable("PATH")}"];
            Group = Posix.Spawn(
                [Posix.Shell, "-c", Script, "plateau-guard", scratch ?? ""], "/", environment, [input, nowhere, nowhere], 0);
        }
    }

    public int Group { get; }

    public void Watch(int model) => Tell($"{model}\n");

    /// <summary>Kills the model and all that it started, and returns once the signals are sent.</summary>
    /// <param name="modelIsGone">Whether the model has been reaped, so that its id may be another's by now.</param>
    public void EndAll(bool modelIsGone)
    {
        lock (_lock)
        {
            if (_lifeline.IsClosed)
                return;
            if (modelIsGone)
                Tell("gone\n");
            _lifeline.Dispose();
            // The group's id stays ours while it has members, so this is safe, and it serves if the guard was killed.
            Posix.Reap(Group);
            _ = Libc.kill(-Group, Libc.Kill);
        }
    }

    public void Dispose() => EndAll(modelIsGone: false);

    private void Tell(string line) => Posix.Write(_lifeline, Encoding.ASCII.GetBytes(line));
}
