using Plateau.Formats.Text;

namespace Plateau.Formats.Chains;

/// <summary>The rows of a format that says itself what its columns are.</summary>
internal interface IDescribedRows : IRowReader
{
    ChainLayout Layout { get; }
}
