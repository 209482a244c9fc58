using Plateau.Messages;

namespace Plateau.Formats.Text;

/// <summary>A file as a stream of rows of numbers.</summary>
internal interface IRowReader : IDisposable
{
    /// <summary>The number of columns; zero if the file has no row.</summary>
    int Width { get; }

    ReadOnlySpan<double> Row { get; }

    long BytesRead { get; }

    /// <summary>Whether the rows ended in one that is not whole, which was dropped.</summary>
    bool Cut { get; }

    bool Read();

    /// <summary>An error at the last row read.</summary>
    BadInputException Error(string message);
}
