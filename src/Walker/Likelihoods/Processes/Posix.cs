using System.ComponentModel;
using System.IO.Pipes;
using System.Runtime.InteropServices;

namespace Plateau.Walker.Likelihoods.Processes;

internal static unsafe class Posix
{
    public const string Shell = "/bin/sh";

    // More than any C library's spawn attributes, file actions or signal set.
    private const int OpaqueWords = 128;
    private const short SetGroupAndSignals = 0x02 | 0x04 | 0x08;

    // macOS has no pipe2, so another thread's new pipe can be inherited for a moment. With this, only the named streams are.
    private const short AppleCloseOthers = 0x4000;

    /// <summary>A pipe whose ends no child inherits unasked.</summary>
    public static (SafeHandle Read, SafeHandle Write) Pipe()
    {
        var pipe = new AnonymousPipeServerStream(PipeDirection.In, HandleInheritability.None);
#pragma warning disable CA1816 // The handles outlive the stream, whose finalizer would close them.
        GC.SuppressFinalize(pipe);
#pragma warning restore CA1816
        return (pipe.SafePipeHandle, pipe.ClientSafePipeHandle);
    }

    /// <summary>Writes all of the bytes, or as many as a reader was there for.</summary>
    public static void Write(SafeHandle file, ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var count = (int)Libc.write(file, bytes, bytes.Length);
            if (count < 0 && Marshal.GetLastPInvokeError() != Libc.Interrupted)
                return;
            bytes = bytes[Math.Max(count, 0)..];
        }
    }

    /// <summary>Starts a program and returns its process id.</summary>
    /// <param name="streams">Its standard input, output and error.</param>
    /// <param name="group">The process group to join, or 0 to lead a new one.</param>
    public static int Spawn(string[] command, string folder, IEnumerable<string> environment, SafeHandle[] streams, int group)
    {
        var actions = stackalloc long[OpaqueWords];
        var attributes = stackalloc long[OpaqueWords];
        Check(Libc.posix_spawn_file_actions_init(actions));
        Check(Libc.posix_spawnattr_init(attributes));
        try
        {
            for (var i = 0; i < streams.Length; i++)
                Check(Libc.posix_spawn_file_actions_adddup2(actions, streams[i].Number(), i));
            command = InFolder(actions, folder, command);
            SetAttributes(attributes, group);
            Check(Libc.posix_spawn(out var id, command[0], actions, attributes, [.. command, null], [.. environment, null]));
            return id;
        }
        finally
        {
            Check(Libc.posix_spawn_file_actions_destroy(actions));
            Check(Libc.posix_spawnattr_destroy(attributes));
        }
    }

    /// <summary>Waits for a child to end, and returns its wait status.</summary>
    public static int Reap(int id)
    {
        int status;
        while (Libc.waitpid(id, out status, 0) < 0 && Marshal.GetLastPInvokeError() == Libc.Interrupted)
        {
        }
        return status;
    }

    private static string[] InFolder(void* actions, string folder, string[] command)
    {
        try
        {
            Check(Libc.posix_spawn_file_actions_addchdir_np(actions, folder));
            return command;
        }
        catch (EntryPointNotFoundException)
        {
            // glibc before 2.29, which clusters still run.
            return [Shell, "-c", "cd \"$0\" && exec \"$@\"", folder, .. command];
        }
    }

    private static void SetAttributes(void* attributes, int group)
    {
        var signals = stackalloc long[OpaqueWords];
        Check(Libc.sigemptyset(signals));
        Check(Libc.posix_spawnattr_setsigmask(attributes, signals));
        // The runtime ignores SIGPIPE, and an ignored signal is inherited.
        Check(Libc.sigaddset(signals, 13));
        Check(Libc.posix_spawnattr_setsigdefault(attributes, signals));
        Check(Libc.posix_spawnattr_setpgroup(attributes, group));
        Check(Libc.posix_spawnattr_setflags(
            attributes, (short)(SetGroupAndSignals | (OperatingSystem.IsMacOS() ? AppleCloseOthers : 0))));
    }

    private static void Check(int error)
    {
        if (error != 0)
            throw new Win32Exception(error);
    }
}
