using System.Text;

namespace Plateau.Formats.Output;

/// <summary>Replaces a file in one step, so that a reader or a crash sees the old content or the new and never a part.</summary>
public static class WholeFile
{
    /// <summary>For a file that only the holder of its folder writes. The next write removes a draft that a kill left.</summary>
    /// <param name="secret">Whether the owner alone may read it.</param>
    public static void Write(string path, string text, bool secret = false) =>
        Replace(path, DraftOf(path), secret, file => file.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>The same, for content that is too long to hold.</summary>
    public static void Write(string path, Action<Stream> write) => Replace(path, DraftOf(path), secret: false, write);

    /// <summary>For a file that several processes may write at once. Each has a draft of its own.</summary>
    public static void WriteShared(string path, Action<Stream> write) =>
        Replace(path, DraftOf($"{path}.{Environment.ProcessId}-{Environment.CurrentManagedThreadId}"), secret: false, write);

    /// <summary>The hidden file beside this one in which its next content grows.</summary>
    internal static string DraftOf(string path) =>
        Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path))!, $".{Path.GetFileName(path)}.partial");

    private static void Replace(string path, string draft, bool secret, Action<Stream> write)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, BufferSize = 0 };
        if (secret && !OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        File.Delete(draft);
        try
        {
            using (var file = new FileStream(draft, options))
                write(file);
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
