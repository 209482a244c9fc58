using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;
using Plateau.Formats.Chains;
using Plateau.Formats.Summaries;
using Plateau.SpectralCore.Chains;

namespace Plateau.Report;

/// <summary>The JSON that the page draws from. It holds no "&lt;", so no text can end the script element around it.</summary>
internal static class PageData
{
    // More rows than this change no contour that the eye can see.
    private const int MostRows = 60_000;

    /// <summary>The summary, and what JavaScript would lose: a 64-bit seed, and the order of names like "2".</summary>
    public static byte[] Summary(Summary summary, Optima? optima = null) => Json(json =>
    {
        json.WritePropertyName("summary");
        json.WriteRawValue(SummaryJson.Write(summary).Replace("<", "\\u003C"), skipInputValidation: true);
        json.WritePropertyName("optima");
        json.WriteRawValue(SummaryJson.Write(optima ?? Optima.None).Replace("<", "\\u003C"), skipInputValidation: true);
        json.WriteString("seed", summary.Seed?.ToString(CultureInfo.InvariantCulture));
        json.WriteStartArray("names");
        foreach (var name in summary.Params.Keys)
            json.WriteStringValue(name);
        json.WriteEndArray();
    });

    /// <summary>Each parameter's spectrum, and its chains end to end, thinned alike to about this many values in all.</summary>
    public static byte[] Chains(Summary summary, IReadOnlyList<ChainDigest> digests, int mostValues) =>
        Samples(summary, new OutputChains([.. summary.Params.Keys], digests), mostValues, withSpectra: true);

    /// <summary>The same for a smooth sample, which has no spectrum.</summary>
    public static byte[] Smooth(Summary summary, OutputChains sample, int mostValues) =>
        Samples(summary, sample, mostValues, withSpectra: false);

    private static byte[] Samples(Summary summary, OutputChains sample, int mostValues, bool withSpectra) => Json(json =>
    {
        var count = sample.Names.Count;
        var chains = sample.Chains.Where(chain => chain.Blocks > 0 && chain.Width >= count).ToArray();
        var stride = Stride(chains, Math.Clamp(mostValues / Math.Max(count, 1), 1, MostRows));
        json.WriteNumber("stride", stride);
        json.WriteStartArray("rows");
        foreach (var chain in chains)
            json.WriteNumberValue(Rows(chain, stride));
        json.WriteEndArray();
        json.WriteStartArray("columns");
        for (var i = 0; i < count && chains.Length > 0; i++)
        {
            // After ln posterior, if the chains have it, and before any scores.
            var column = Math.Min(chains[0].Width - count, 1) + i;
            json.WriteStartObject();
            var (name, figures) = (sample.Names[i], summary.Params[sample.Names[i]]);
            var values = Thinned(chains, column, stride);
            json.WriteString("name", name);
            WriteValues(json, figures.AsCircle(column) is { } circle ? Array.ConvertAll(values, circle.Unwrap) : values);
            if (withSpectra)
                WriteSpectrum(json, Spectrum.Of(chains, column));
            json.WriteEndObject();
        }
        json.WriteEndArray();
    });

    /// <summary>The steps between rows: the same for every chain, so that each row weighs the same.</summary>
    private static long Stride(ChainDigest[] chains, int mostRows)
    {
        long block = 1, steps = 0;
        foreach (var chain in chains)
            (block, steps) = (Math.Max(block, chain.BlockSize), steps + chain.Steps);
        return block * Math.Max((steps / block + mostRows - 1) / mostRows, 1);
    }

    private static int Rows(ChainDigest chain, long stride) => (int)((chain.Blocks * chain.BlockSize + stride - 1) / stride);

    private static double[] Thinned(ChainDigest[] chains, int column, long stride)
    {
        var values = new double[chains.Sum(chain => Rows(chain, stride))];
        var at = 0;
        foreach (var chain in chains)
        {
            for (long block = 0; block < chain.Blocks; block += stride / chain.BlockSize)
                values[at++] = chain.RowAt((int)block)[column];
        }
        return values;
    }

    // Single precision is enough only about an origin and in a unit of the column's own: think of dates, or of masses in grams.
    private static void WriteValues(Utf8JsonWriter json, double[] values)
    {
        var origin = Array.Find(values, double.IsFinite);
        var unit = double.Epsilon;
        foreach (var value in values)
            unit = double.IsFinite(value - origin) ? Math.Max(unit, Math.Abs(value - origin)) : unit;
        var scaled = new float[values.Length];
        for (var i = 0; i < values.Length; i++)
            scaled[i] = (float)((values[i] - origin) / unit);
        json.WriteNumber("origin", origin);
        json.WriteNumber("unit", unit);
        json.WriteBase64String("values", MemoryMarshal.AsBytes(scaled.AsSpan()));
    }

    private static void WriteSpectrum(Utf8JsonWriter json, Spectrum spectrum)
    {
        json.WriteStartObject("spectrum");
        WriteNumbers(json, "modes", spectrum.Modes);
        WriteNumbers(json, "power", spectrum.Power);
        WriteNumbers(json, "template", spectrum.Template);
        json.WritePropertyName("p0");
        WriteNumber(json, spectrum.Fit.P0);
        json.WritePropertyName("jStar");
        WriteNumber(json, spectrum.Fit.JStar);
        json.WriteEndObject();
    }

    private static void WriteNumbers(Utf8JsonWriter json, string name, double[] numbers)
    {
        json.WriteStartArray(name);
        foreach (var number in numbers)
            WriteNumber(json, number);
        json.WriteEndArray();
    }

    private static void WriteNumber(Utf8JsonWriter json, double number)
    {
        if (float.IsFinite((float)number))
            json.WriteNumberValue((float)number);
        else
            json.WriteNullValue();
    }

    private static byte[] Json(Action<Utf8JsonWriter> writeMembers)
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }
        return bytes.ToArray();
    }
}
