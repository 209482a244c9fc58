namespace Plateau.SpectralCore.Algebra;

/// <summary>Lower triangles stored row by row: symmetric matrices and their Cholesky factors.</summary>
internal static class Triangle
{
    public static int Size(int rows) => rows * (rows + 1) / 2;

    public static int Diagonal(int row) => Size(row) + row;

    public static Span<double> Row(Span<double> lower, int row) => lower.Slice(Size(row), row + 1);

    /// <summary>Adds weight × v vᵀ.</summary>
    public static void AddOuter(Span<double> lower, double weight, ReadOnlySpan<double> v)
    {
        for (var i = 0; i < v.Length; i++)
            VectorMath.AddScaled(Row(lower, i), weight * v[i], v);
    }

    /// <summary>Replaces a matrix by its Cholesky factor, or returns false if it is not positive definite.</summary>
    public static bool TryFactor(Span<double> lower, int rows)
    {
        for (var i = 0; i < rows; i++)
        {
            var row = Row(lower, i);
            Divide(lower, row[..i]);
            var pivot = row[i] - VectorMath.Dot(row[..i], row);
            if (!(pivot > 0 && double.IsFinite(pivot)))
                return false;
            row[i] = Math.Sqrt(pivot);
        }
        return true;
    }

    /// <summary>Replaces v by L⁻¹ v.</summary>
    public static void Divide(ReadOnlySpan<double> factor, Span<double> v)
    {
        for (int i = 0, at = 0; i < v.Length; at += ++i)
            v[i] = (v[i] - VectorMath.Dot(factor.Slice(at, i), v)) / factor[at + i];
    }

    /// <summary>Replaces v by L v.</summary>
    public static void Multiply(ReadOnlySpan<double> factor, Span<double> v)
    {
        for (var i = v.Length - 1; i >= 0; i--)
            v[i] = VectorMath.Dot(factor.Slice(Size(i), i + 1), v);
    }

    /// <summary>Replaces v by (L Lᵀ)⁻¹ v.</summary>
    public static void Solve(ReadOnlySpan<double> factor, Span<double> v)
    {
        Divide(factor, v);
        DivideByTranspose(factor, v);
    }

    /// <summary>Replaces v by L⁻ᵀ v.</summary>
    public static void DivideByTranspose(ReadOnlySpan<double> factor, Span<double> v)
    {
        for (var i = v.Length - 1; i >= 0; i--)
        {
            v[i] /= factor[Diagonal(i)];
            VectorMath.AddScaled(v[..i], -v[i], factor[Size(i)..]);
        }
    }

    /// <summary>The product of two triangular factors.</summary>
    public static double[] Product(ReadOnlySpan<double> left, ReadOnlySpan<double> right, int rows)
    {
        var product = new double[Size(rows)];
        for (var i = 0; i < rows; i++)
        {
            for (var k = 0; k <= i; k++)
                VectorMath.AddScaled(product.AsSpan(Size(i), k + 1), left[Size(i) + k], right[Size(k)..]);
        }
        return product;
    }

    /// <summary>The inverse of a triangular factor.</summary>
    public static double[] Inverse(ReadOnlySpan<double> factor, int rows)
    {
        var inverse = new double[Size(rows)];
        for (var i = 0; i < rows; i++)
        {
            var pivot = factor[Diagonal(i)];
            for (var k = 0; k < i; k++)
                VectorMath.AddScaled(inverse.AsSpan(Size(i), k + 1), -factor[Size(i) + k] / pivot, Row(inverse, k));
            inverse[Diagonal(i)] = 1 / pivot;
        }
        return inverse;
    }
}
