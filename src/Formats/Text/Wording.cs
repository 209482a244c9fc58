namespace Plateau.Formats.Text;

/// <summary>The parts of messages that show a user's own text.</summary>
internal static class Wording
{
    private const int Longest = 60;

    /// <summary>The text in quotes, cut short and with nothing that a terminal would obey.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        $"'{Printable(text[..Math.Min(text.Length, Longest)].ToString())}{(text.Length > Longest ? "..." : "")}'";

    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter));

    public static string List(IEnumerable<string> names, int most = 12)
    {
        var all = names.ToList();
        return Printable(string.Join(", ", all.Take(most))) + (all.Count > most ? $" and {all.Count - most} more" : "");
    }

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";

    /// <summary>The fix for a word that is not among the known ones.</summary>
    public static string Suggest(string word, IReadOnlyCollection<string> known)
    {
        var nearest = word.Length > Longest ? null : known.MinBy(candidate => Distance(word, candidate));
        return nearest is not null && Distance(word, nearest) <= Math.Max(1, (nearest.Length + 1) / 3)
            ? $"Did you mean '{nearest}'?"
            : $"Use one of: {string.Join(", ", known)}.";
    }

    // The edit distance, in which swapping two neighbours is one slip.
    private static int Distance(string typed, string known)
    {
        var (a, b) = (typed.ToUpperInvariant(), known.ToUpperInvariant());
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }
        return cost[a.Length, b.Length];
    }
}
