namespace Plateau.Formats.Chains;

/// <summary>What a file says of a parameter.</summary>
internal enum ParameterKind
{
    /// <summary>Tested as a sampled parameter, unless it is constant.</summary>
    Unstated,

    Sampled,

    Derived,
}

/// <summary>A parameter's column in a chain file.</summary>
internal sealed record Column(string Name, int Index, ParameterKind Kind = ParameterKind.Unstated)
{
    public string? Label { get; init; }

    public double? Min { get; init; }

    public double? Max { get; init; }
}

/// <summary>How to read the rows of a chain file as steps.</summary>
/// <param name="Format">The tool whose layout it is, for the user to confirm.</param>
internal sealed record ChainLayout(string Format, ImmutableArray<Column> Parameters)
{
    /// <summary>The column of repeat counts.</summary>
    public int? Weight { get; init; }

    /// <summary>A column of the logarithms of importance weights, which in a chain are all the same.</summary>
    public int? LogWeight { get; init; }

    /// <summary>The column of ln posterior, and −1 if it holds the negative.</summary>
    public (int Index, int Sign)? LogPosterior { get; init; }

    /// <summary>The column that says to which chain a row belongs.</summary>
    public int? ChainId { get; init; }

    /// <summary>The rows that make one step: more than one in an ensemble.</summary>
    public int Walkers { get; init; } = 1;

    /// <summary>Rows at the top that are a header of numbers.</summary>
    public int HeaderRows { get; init; }

    /// <summary>The columns that are neither parameters nor used.</summary>
    public ImmutableArray<string> Bookkeeping { get; init; } = [];

    public bool BurnInRemoved { get; init; }

    /// <summary>What was assumed where the file does not say.</summary>
    public ImmutableList<string> Notes { get; init; } = [];

    public ChainLayout Noting(string note) => this with { Notes = Notes.Add(note) };
}
