using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Plateau.SpectralCore;

/// <summary>Checks of public arguments that the framework has no helper for.</summary>
internal static class Require
{
    public static void That([DoesNotReturnIf(false)] bool holds, string argument, string message)
    {
        if (!holds)
            throw new ArgumentException(message, argument);
    }

    public static T NotNull<T>(T value, [CallerArgumentExpression(nameof(value))] string argument = "") where T : class =>
        value ?? throw new ArgumentNullException(argument);

    public static IReadOnlyList<T> NoNulls<T>(
        IReadOnlyList<T> items, [CallerArgumentExpression(nameof(items))] string argument = "") where T : class
    {
        That(NotNull(items, argument).All(item => item is not null), argument, "An item is null.");
        return items;
    }

    public static int Index(int index, int count, [CallerArgumentExpression(nameof(index))] string argument = "") =>
        (uint)index < (uint)count
            ? index
            : throw new ArgumentOutOfRangeException(argument, index, $"It must be from 0 to {count - 1}.");
}
