namespace Plateau.SpectralCore.Algebra;

internal static class Thinning
{
    /// <summary>At most so many of the items, at even steps from the first.</summary>
    public static T[] Evenly<T>(IReadOnlyList<T> items, int most) => items.Count <= most
        ? [.. items]
        : [.. Enumerable.Range(0, most).Select(k => items[(int)((long)k * items.Count / most)])];
}
