using CsCheck;

namespace Plateau.Formats.Tests;

internal static class Seeded
{
    /// <summary>CsCheck's own seed fixes only the first case, so each case gets one. A failure still shrinks.</summary>
    public static void ForAll<T>(this Gen<T> generator, int cases, Action<T> assert)
    {
        for (var i = 1UL; i <= (ulong)cases; i++)
        {
            var seed = new PCG(1, i * 0x9E3779B97F4A7C15).ToString();
            try
            {
                generator.Sample(assert, seed: seed, iter: 1, threads: 1);
            }
            catch (CsCheckException)
            {
                generator.Sample(assert, seed: seed, iter: 1000, threads: 1);
                throw;
            }
        }
    }

    /// <summary>The text with a few stretches cut out and these fragments put in.</summary>
    public static Gen<string> Damaged(string text, params string[] fragments) =>
        Gen.Select(Gen.Double.Unit, Gen.Int[0, 6], Gen.OneOf(fragments))
            .Array[1, 4].Select(edits => edits.Aggregate(text, (now, edit) =>
        {
            var at = (int)(edit.Item1 * now.Length);
            return now.Remove(at, Math.Min(edit.Item2, now.Length - at)).Insert(at, edit.Item3);
        }));
}
