using System.Text;

namespace Plateau.Formats.Output;

/// <summary>Replaces a file in one step, so that a reader or a crash sees the old content or the new and never a part.</summary>
public static class WholeFile
{
    /// <param name="secret">Whether the owner alone may read it.</param>
    public static void Write(string path, string text, bool secret = false)
    {
        var partial = Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path))!, $".{Path.GetFileName(path)}.partial");
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, BufferSize = 0 };
        if (secret && !OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        File.Delete(partial);
        try
        {
            using (var file = new FileStream(partial, options))
                file.Write(Encoding.UTF8.GetBytes(text));
            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }
}
