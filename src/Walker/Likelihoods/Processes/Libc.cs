using System.Runtime.InteropServices;

namespace Plateau.Walker.Likelihoods.Processes;

/// <summary>
/// The POSIX calls that System.Diagnostics.Process hides: it cannot put a child in a process group, tell a signal from an
/// exit code, or read a pipe with a time limit on the caller's own thread. The constants are alike on Linux and macOS.
/// </summary>
internal static unsafe partial class Libc
{
    public const int Interrupted = 4;
    public const int TooLong = 7;
    public const int Kill = 9;
    public const short Readable = 1;

    private const string Library = "libc";

    [LibraryImport(Library, SetLastError = true)]
    public static partial nint read(SafeHandle file, Span<byte> buffer, nint count);

    [LibraryImport(Library, SetLastError = true)]
    public static partial nint write(SafeHandle file, ReadOnlySpan<byte> buffer, nint count);

    [LibraryImport(Library, SetLastError = true)]
    public static partial int poll(Span<PollEntry> entries, nuint count, int milliseconds);

    [LibraryImport(Library, SetLastError = true)]
    public static partial int waitpid(int id, out int status, int options);

    [LibraryImport(Library)]
    public static partial int kill(int id, int signal);

    [LibraryImport(Library)]
    public static partial int dup(int file);

    [LibraryImport(Library)]
    public static partial int dup2(int file, int copy);

    [LibraryImport(Library)]
    public static partial int fflush(nint stream);

    [LibraryImport(Library)]
    public static partial int sigemptyset(void* set);

    [LibraryImport(Library)]
    public static partial int sigaddset(void* set, int signal);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int posix_spawn(
        out int id, string path, void* actions, void* attributes, string?[] arguments, string?[] environment);

    [LibraryImport(Library)]
    public static partial int posix_spawn_file_actions_init(void* actions);

    [LibraryImport(Library)]
    public static partial int posix_spawn_file_actions_adddup2(void* actions, int file, int copy);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int posix_spawn_file_actions_addchdir_np(void* actions, string folder);

    [LibraryImport(Library)]
    public static partial int posix_spawn_file_actions_destroy(void* actions);

    [LibraryImport(Library)]
    public static partial int posix_spawnattr_init(void* attributes);

    [LibraryImport(Library)]
    public static partial int posix_spawnattr_setflags(void* attributes, short flags);

    [LibraryImport(Library)]
    public static partial int posix_spawnattr_setpgroup(void* attributes, int group);

    [LibraryImport(Library)]
    public static partial int posix_spawnattr_setsigdefault(void* attributes, void* set);

    [LibraryImport(Library)]
    public static partial int posix_spawnattr_setsigmask(void* attributes, void* set);

    [LibraryImport(Library)]
    public static partial int posix_spawnattr_destroy(void* attributes);

    public static int Number(this SafeHandle file) => (int)file.DangerousGetHandle();

    [StructLayout(LayoutKind.Sequential)]
    public record struct PollEntry(int File, short Wanted, short Happened = 0);
}
