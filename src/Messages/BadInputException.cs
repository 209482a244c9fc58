namespace Plateau.Messages;

/// <summary>A mistake that the user can mend; the command exits with 2. The message names the cause and the fix.</summary>
public class BadInputException(string message) : Exception(message)
{
    /// <summary>A mistake at a line of a file, or in the file as a whole.</summary>
    public static BadInputException At(string file, long? line, string message) =>
        new(line is null ? $"{file}: {message}" : $"{file}:{line}: {message}");
}
