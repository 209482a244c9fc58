using Plateau.Messages;

namespace Plateau.Formats.Chains;

/// <summary>Refuses tables whose rows may not be one chain's steps in turn, where nothing says what else they are.</summary>
internal static class Arrangement
{
    // No chain with fewer steps passes, and few have more parameters.
    private const int Many = 100;

    /// <param name="wants">Whether a name is to be tested.</param>
    /// <param name="named">Whether a header names the columns.</param>
    public static ChainLayout Checked(string path, ChainLayout layout, RowSample sample, Func<string, bool> wants, bool named)
    {
        var tested = layout.Parameters.Where(column => wants(column.Name)).ToList();
        if (!named)
            RefuseTransposed(path, tested.Count, sample);
        RefuseIndices(path, tested, sample, named);
        return layout;
    }

    /// <summary>As R's tidy tools and pandas' melt write it.</summary>
    public static void RefuseLongForm(string path, IReadOnlyList<string> names)
    {
        var bare = names.Select(name => name.TrimStart('.').ToLowerInvariant()).ToList();
        if (bare.Contains("value") && bare.Exists(name => name is "parameter" or "variable"))
        {
            throw BadInputException.At(
                path, null, "this table is in long form, with the values of all parameters in one column. Give each its own.");
        }
    }

    // An index would pass for a parameter, and hide that the rows belong to several walkers or chains. A column with a name
    // that never falls may be a discrete parameter.
    private static void RefuseIndices(string path, IEnumerable<Column> tested, RowSample sample, bool named)
    {
        if (tested.FirstOrDefault(column => sample.Cycles(column.Index) || (!named && sample.NeverFalls(column.Index)))
            is not { } index)
            return;
        throw BadInputException.At(
            path, null, $"column {index.Index + 1} looks like the number of a walker, a chain or a step, and not like a "
            + $"parameter. Name it walker, chain or step in a header; or pass --ignore {index.Name}, with --ensemble WALKERS "
            + "if walkers take turns in the rows.");
    }

    private static void RefuseTransposed(string path, int tested, RowSample sample)
    {
        if (tested >= Many && sample.Count < Many && tested > 2 * sample.Count)
        {
            throw BadInputException.At(
                path, null, "there are far more columns than rows. If each row is a parameter, transpose the table. If the "
                + "chain has only just begun, check it later.");
        }
    }
}
