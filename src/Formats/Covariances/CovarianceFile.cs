using MathNet.Numerics.LinearAlgebra;
using Plateau.Formats.Text;
using Plateau.Messages;
using Plateau.SpectralCore.Priors;

namespace Plateau.Formats.Covariances;

/// <summary>A covariance matrix with named rows, as Cobaya, CosmoMC, MontePython and Plateau save it.</summary>
/// <param name="Lines">The line of each row.</param>
internal sealed record CovarianceFile(string Path, Header Header, IReadOnlyList<double[]> Rows, IReadOnlyList<long> Lines)
{
    public const int MaxSize = 2048;

    // In units of correlation: enough for a last digit of three, far too little for a triangular factor.
    private const double MaxAsymmetry = 0.011;

    public static CovarianceFile Read(string path)
    {
        using var table = new TableReader(path);
        if (table.Width == 0)
        {
            throw BadInputException.At(
                path, null, "there are no numbers here. A covmat is a '# name name ...' line above a matrix.");
        }
        if (table.Width > MaxSize)
        {
            throw table.Error(
                $"the matrix has {table.Width} columns, past the limit of {MaxSize}. Keep the sampled parameters only.");
        }
        var header = table.Preamble.Headers(table.Width).FirstOrDefault() ?? throw table.Error(
            $"no line above this one names the {Wording.Count(table.Width, "column")}. Add '# name name ...', "
                + "with one name for each.");
        var (rows, lines) = (new List<double[]>(), new List<long>());
        while (rows.Count <= table.Width && table.Read())
        {
            rows.Add(table.Row.ToArray());
            lines.Add(table.Line);
        }
        return new CovarianceFile(path, header.Decoded(path), rows, lines);
    }

    /// <summary>
    /// The file's covariance among the parameters that it names, and the guessed widths, uncorrelated, for the rest.
    /// </summary>
    /// <param name="renames">The other names under which a parameter may appear.</param>
    public (Matrix<double> Covariance, string Note) Merge(IReadOnlyList<Parameter> parameters, ILookup<string, string> renames)
    {
        CheckShape();
        var rowOf = parameters.Select(p => RowOf(p.Name, renames[p.Name].Except(parameters.Select(other => other.Name))))
            .ToArray();
        var matched = rowOf.Where(row => row >= 0).ToArray();
        if (matched.Length == 0)
        {
            throw Error(Header.Line, $"none of its names ({Wording.List(Header.Names)}) is a sampled parameter "
                + $"({Wording.List(parameters.Select(p => p.Name))}). Mend the header, or give the parameters 'renames'.");
        }
        CheckPositiveDefinite(matched);
        var covariance = Matrix<double>.Build.Dense(parameters.Count, parameters.Count, (i, j) =>
            rowOf[i] >= 0 && rowOf[j] >= 0 ? Symmetric(rowOf[i], rowOf[j])
            : i == j ? parameters[i].GuessWidth() * parameters[i].GuessWidth() : 0);
        return (covariance, Describe(parameters, rowOf));
    }

    private int RowOf(string name, IEnumerable<string> renames) =>
        renames.Prepend(name).Select(candidate => Header.Names.IndexOf(candidate)).FirstOrDefault(row => row >= 0, -1);

    private double Symmetric(int i, int j) => (Rows[i][j] + Rows[j][i]) / 2;

    private void CheckShape()
    {
        var size = Header.Names.Count;
        if (Header.Names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
            throw Error(Header.Line, $"the name {Wording.Quote(twice)} appears twice. Rename one.");
        if (Rows.Count != size || Rows.Any(row => row.Length != size))
        {
            throw Error(
                Lines.Count > 0 ? Lines[^1] : Header.Line, $"the matrix must be {size} by {size}, one row for each name.");
        }
    }

    // Only the part in use is tested: derived parameters, which these files often hold, make the whole singular.
    private void CheckPositiveDefinite(int[] used)
    {
        foreach (var i in used.Where(i => !(Rows[i][i] > 0 && double.IsFinite(Rows[i][i]))))
        {
            throw Error(
                Lines[i], $"the matrix is not positive definite: the variance of {Name(i)} is {Rows[i][i]}. Make it positive.");
        }
        double Scale(int i, int j) => Math.Sqrt(Rows[i][i]) * Math.Sqrt(Rows[j][j]);
        foreach (var (i, j) in used.SelectMany(i => used.Select(j => (i, j))))
        {
            if (!(Math.Abs(Rows[i][j] - Rows[j][i]) <= MaxAsymmetry * Scale(i, j)))
            {
                throw Error(Lines[i], $"the covariance of {Name(i)} and {Name(j)} is {Rows[i][j]} here but {Rows[j][i]} on line "
                    + $"{Lines[j]}. Give the whole symmetric matrix.");
            }
        }
        // On the correlations, since the variances may span thirty orders of magnitude.
        var correlation =
            Matrix<double>.Build.Dense(used.Length, used.Length, (i, j) => Symmetric(used[i], used[j]) / Scale(used[i], used[j]));
        var eigen = correlation.Evd(Symmetricity.Symmetric);
        if (!(eigen.EigenValues[0].Real > 1e-14 * used.Length))
        {
            var worst = used[eigen.EigenVectors.Column(0).AbsoluteMaximumIndex()];
            throw Error(Lines[worst], $"the matrix is not positive definite: the correlations of {Name(worst)} are impossible. "
                + "Save it with more digits, or remove that row and column.");
        }
    }

    private string Describe(IReadOnlyList<Parameter> parameters, int[] rowOf)
    {
        var matched = parameters.Zip(rowOf, (p, row) => (p.Name, There: Header.Names.ElementAtOrDefault(row)))
            .Where(pair => pair.There is not null)
            .Select(pair => pair.There == pair.Name ? pair.Name : $"{pair.Name} (as {pair.There})");
        var missing = parameters.Where((_, i) => rowOf[i] < 0).Select(p => p.Name).ToList();
        var unused = Header.Names.Where((_, row) => !rowOf.Contains(row)).ToList();
        return $"The covmat {System.IO.Path.GetFileName(Path)} matched {parameters.Count - missing.Count} of {parameters.Count} "
            + $"parameters: {Wording.List(matched, most: 40)}."
            + (missing.Count > 0 ? $" Widths are guessed for {Wording.List(missing)}." : "")
            + (unused.Count > 0 ? $" Not used: {Wording.List(unused)}." : "");
    }

    private string Name(int row) => Wording.Quote(Header.Names[row]);

    private BadInputException Error(long line, string message) => BadInputException.At(Path, line, message);
}
