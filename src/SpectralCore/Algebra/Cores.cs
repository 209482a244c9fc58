using System.Runtime.ExceptionServices;

namespace Plateau.SpectralCore.Algebra;

/// <summary>
/// Runs work on all cores. Each item has its own result and no sum spans items, so the bits are those of one core.
/// </summary>
internal static class Cores
{
    public static void For(int count, Action<int> work)
    {
        if (count == 1)
        {
            work(0);
            return;
        }
        try
        {
            Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, work);
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }
    }

    public static T[] Map<T>(int count, Func<int, T> work)
    {
        var results = new T[count];
        For(count, k => results[k] = work(k));
        return results;
    }
}
