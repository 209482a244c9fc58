using System.Globalization;
using csFastFloat;

namespace Plateau.Formats.Text;

/// <summary>Numbers as C, Fortran, Python, R and spreadsheets write them.</summary>
internal static class Numbers
{
    private const int MaxLength = 400;

    /// <summary>Reads a number with a decimal point.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value) =>
        TryParsePlain(text, out value) || TryParseUnusual(text, '.', out value);

    /// <summary>
    /// Reads the form that nearly every cell of a chain has. csFastFloat is several times quicker than double.Parse.
    /// </summary>
    public static bool TryParsePlain(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        return !text.IsEmpty && char.IsAsciiDigit(text[^1])
            && FastDoubleParser.TryParseDouble(text, out var used, out value) && used == text.Length;
    }

    /// <summary>
    /// Also reads 1.0D-3, Fortran's 1.0-100, a typeset minus sign, and the words for infinity and not-a-number.
    /// </summary>
    public static bool TryParseUnusual(ReadOnlySpan<char> text, char decimalMark, out double value)
    {
        value = 0;
        if (text.IsEmpty || text.Length > MaxLength)
            return false;
        Span<char> plain = stackalloc char[text.Length + 1];
        var length = 0;
        foreach (var letter in text)
        {
            if (letter is '+' or '-' && length == text.Length - 4 && length > 1 && char.IsAsciiDigit(plain[length - 1])
                && plain[..length].Contains('.'))
            {
                plain[length++] = 'e';
            }
            plain[length++] = letter == decimalMark ? '.' : letter switch { 'd' or 'D' => 'e', '\u2212' => '-', _ => letter };
        }
        plain = plain[..length];
        const NumberStyles Styles = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return double.TryParse(plain, Styles, CultureInfo.InvariantCulture, out value) || TryParseWord(plain, out value);
    }

    private static bool TryParseWord(ReadOnlySpan<char> text, out double value)
    {
        var word = text[0] is '+' or '-' ? text[1..] : text;
        word = word is ['.', .. var yaml] ? yaml : word;
        var infinite = word.Equals("inf", StringComparison.OrdinalIgnoreCase);
        value = !infinite ? double.NaN : text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        return infinite || word.Equals("nan", StringComparison.OrdinalIgnoreCase) || text is "NA";
    }
}
