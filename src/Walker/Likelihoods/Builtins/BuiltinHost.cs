using Plateau.Messages.Campaigns;

namespace Plateau.Walker.Likelihoods.Builtins;

internal delegate double PointFunction(ReadOnlySpan<double> position);

/// <summary>The likelihoods that come with Plateau. They are trusted, so they run on the walker's own thread.</summary>
internal sealed class BuiltinHost(PointFunction density) : LikelihoodHost
{
    private static readonly (string Name, Func<BuiltinArgs, PointFunction> Create)[] Catalogue =
    [
        ("gaussian", Gaussian.Create),
        ("two-widths", PaperTargets.TwoWidths),
        ("ring", PaperTargets.Ring),
        ("crescent", PaperTargets.Crescent),
        ("bimodal", PaperTargets.Bimodal),
        ("bao", Bao.Create),
    ];

    private volatile bool _disposed;

    public static BuiltinHost Create(LikelihoodSpec spec)
    {
        var create = Array.Find(Catalogue, entry => entry.Name == spec.Target[0]).Create ?? throw spec.Mistake(
            $"There is no builtin {spec.Target[0]}. Choose one of: {string.Join(", ", Catalogue.Select(entry => entry.Name))}.");
        if (spec.Derived is [var derived, ..])
            throw spec.Mistake($"The builtin {spec.Target[0]} returns no derived values. Remove {derived} from params.");
        var args = new BuiltinArgs(spec);
        var density = create(args);
        args.RefuseUnknown();
        return new BuiltinHost(density);
    }

    public override double LogLikelihood(ReadOnlySpan<double> position, Span<double> derived) =>
        _disposed ? throw new OperationCanceledException("The likelihood was stopped.") : density(position);

    public override void Dispose() => _disposed = true;
}
