using Plateau.SpectralCore.Chains;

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

    /// <summary>The file says that the bounds are the same point.</summary>
    public bool Periodic { get => field && Min < Max; init; }

    /// <summary>If set, a periodic column is read unwrapped about this.</summary>
    public double? Centre { get; init; }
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

    /// <summary>The column that marks the divergent transitions of a Hamiltonian sampler.</summary>
    public int? Divergent { get; init; }

    /// <summary>A column of iteration numbers, which must rise.</summary>
    public int? Iteration { get; init; }

    /// <summary>The columns that the user has left out, and that may hold text.</summary>
    public ImmutableHashSet<int> Unread { get; init; } = [];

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

    /// <summary>The periodic parameters, as columns of a step's row.</summary>
    public IEnumerable<Circle> Circles => Parameters.Index().Where(p => p.Item.Periodic)
        .Select(p => new Circle(1 + p.Index, p.Item.Min!.Value, p.Item.Max!.Value, p.Item.Centre ?? double.NaN));

    public ChainLayout Centred(Func<string, double?> centreOf) =>
        this with { Parameters = [.. Parameters.Select(column => column with { Centre = centreOf(column.Name) })] };
}
