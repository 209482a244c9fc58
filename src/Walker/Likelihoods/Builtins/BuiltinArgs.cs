using System.Text.Json;
using Plateau.Messages.Campaigns;

namespace Plateau.Walker.Likelihoods.Builtins;

/// <summary>A builtin's <c>args</c>, checked as they are read.</summary>
internal sealed class BuiltinArgs(LikelihoodSpec spec)
{
    private readonly Dictionary<string, JsonElement> _given = spec.Args();
    private readonly List<string> _known = [];

    public LikelihoodSpec Spec => spec;

    public int Dimension => spec.Sampled.Length;

    public static LikelihoodStartException Mistake(string message) => new(SpecExtensions.ArgsKey, message);

    public double Positive(string name, double fallback) =>
        Take(name) is { } value ? Number(name, value, positive: true) : fallback;

    /// <summary>A list with a number for each parameter, or one number for all.</summary>
    public double[] Vector(string name, double fallback, bool positive = false) => Take(name) switch
    {
        { ValueKind: JsonValueKind.Array } list => List(name, list, item => Number(name, item, positive)),
        var one => [.. Enumerable.Repeat(one is { } value ? Number(name, value, positive) : fallback, Dimension)],
    };

    /// <summary>A list of rows, or one number for every cell off a unit diagonal; null if absent.</summary>
    public Func<int, int, double>? Matrix(string name)
    {
        if (Take(name) is not { } value)
            return null;
        if (value.ValueKind != JsonValueKind.Array)
            return (i, j) => i == j ? 1 : Number(name, value);
        var rows = List(name, value, row => List(name, row, cell => Number(name, cell)));
        return (i, j) => rows[i][j];
    }

    public void NeedDimension(int dimension)
    {
        if (Dimension != dimension)
            throw spec.Mistake($"The builtin {spec.Target[0]} needs {dimension} sampled parameters, not {Dimension}.");
    }

    public void RefuseUnknown()
    {
        var known = string.Join(", ", _known.DefaultIfEmpty("none"));
        if (_given.Keys.Except(_known).FirstOrDefault() is { } unknown)
            throw Mistake($"The builtin {spec.Target[0]} has no argument {unknown}. It takes: {known}.");
    }

    private JsonElement? Take(string name)
    {
        _known.Add(name);
        return _given.TryGetValue(name, out var value) ? value : null;
    }

    private T[] List<T>(string name, JsonElement list, Func<JsonElement, T> read) =>
        list.ValueKind == JsonValueKind.Array && list.GetArrayLength() == Dimension
            ? [.. list.EnumerateArray().Select(read)]
            : throw Mistake($"{name} needs {Dimension} entries, one for each sampled parameter, not {list.GetRawText()}.");

    private static double Number(string name, JsonElement value, bool positive = false) =>
        value.ValueKind == JsonValueKind.Number && (!positive || value.GetDouble() > 0)
            ? value.GetDouble()
            : throw Mistake($"{name} needs a finite{(positive ? ", positive" : "")} number, not {value.GetRawText()}.");
}
