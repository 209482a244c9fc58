using Plateau.Formats.Text;
using Plateau.Messages;

namespace Plateau.Formats.Campaigns;

/// <summary>
/// A YAML value that knows where it stands. A scalar stays text until its place asks for a type, so that <c>no</c> can be a name
/// and <c>1e-3</c> a number.
/// </summary>
internal sealed record YamlValue(string File, long Line)
{
    /// <summary>The key that holds this value, or its list.</summary>
    public string Key { get; init; } = "";

    public string? Scalar { get; init; }

    public bool Quoted { get; init; }

    /// <summary>A tag of the file's own, such as Cobaya's <c>!defaults</c>.</summary>
    public string? Tag { get; init; }

    public IReadOnlyList<YamlValue>? Items { get; init; }

    public OrderedDictionary<string, YamlValue>? Entries { get; init; }

    /// <summary>The number of values in this one, with aliases written out.</summary>
    public long Size { get; init; } = 1;

    /// <summary>The levels of nesting in this value, with aliases written out.</summary>
    public int Depth { get; init; }

    public bool IsNull => !Quoted && Scalar is "" or "~" or "null" or "Null" or "NULL";

    /// <summary>Whether this is code, in either of the forms that Cobaya evaluates.</summary>
    public bool IsPython => Scalar is { } text && (text.Contains("lambda") || text.Contains("import_module"));

    public double? AsNumber => Scalar is null or "NA" ? null : Quantities.ParseNumber(Scalar.Trim());

    public bool? AsFlag => Scalar?.ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "ON" => true,
        "FALSE" or "NO" or "OFF" => false,
        _ => null,
    };

    public IEnumerable<YamlValue> Children => Items ?? Entries?.Values ?? Enumerable.Empty<YamlValue>();

    /// <summary>The value of a key; null if it is absent or empty.</summary>
    public YamlValue? this[string key] => Entries?.GetValueOrDefault(key) is { IsNull: false } value ? value : null;

    public BadInputException Error(string message) => BadInputException.At(File, Line, message);

    /// <summary>The error for a value of the wrong kind.</summary>
    public BadInputException Expected(string what)
    {
        var found = Items is not null ? $"a list of {Items.Count}" : Entries is not null ? "a block of keys"
            : IsNull ? "empty" : Wording.Quote(Scalar);
        var hint = Scalar is not null && Scalar.Contains(',') && Numbers.TryParseUnusual(Scalar, ',', out _)
            ? " Write numbers with a decimal point and no comma."
            : "";
        return Error($"{Wording.Quote(Key)} must be {what}, but is {found}.{hint}");
    }

    public string Text(string what) => Scalar is { Length: > 0 } text && !IsNull ? text : throw Expected(what);

    public double Number(string what, Func<double, bool> allowed) =>
        AsNumber is { } value && allowed(value) ? value : throw Expected(what);

    public double Finite() => Number("a finite number", double.IsFinite);

    public double Bound() => Number("a number", value => !double.IsNaN(value));

    public double Positive() => Number("a number above zero", value => value > 0 && double.IsFinite(value));

    public bool Flag() => AsFlag ?? throw Expected("true or false");

    public long Count(long min, long max) => Quantities.ParseCount(Scalar ?? "") is { } count && count >= min && count <= max
        ? count
        : throw Expected(max == long.MaxValue ? $"a whole number from {min} up" : $"a whole number from {min} to {max}");

    /// <summary>A duration; null for <c>.inf</c>.</summary>
    public TimeSpan? Duration() => AsNumber is double.PositiveInfinity
        ? null
        : Quantities.ParseDuration(Scalar ?? "") ?? throw Expected("a duration such as 30s, 10m, 1h30m or 2d");

    /// <summary>This value, which must be a block with no keys but these.</summary>
    public YamlValue Block(params string[] keys)
    {
        if (Entries is null)
            throw Expected($"a block of keys ({string.Join(", ", keys)})");
        foreach (var (key, value) in Entries.Where(entry => !keys.Contains(entry.Key)))
        {
            var fix = value.IsNull && key is [>= '0' and <= '9', ..] ? "Write numbers with a decimal point and no comma."
                : value.IsNull && key.Contains(':') ? "Put a space after the colon."
                : Wording.Suggest(key, keys);
            throw value.Error($"unknown key {Wording.Quote(key)}{(Key == "" ? "" : $" under {Wording.Quote(Key)}")}. {fix}");
        }
        return this;
    }
}
