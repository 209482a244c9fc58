namespace Plateau.SpectralCore.Learning.Networks;

/// <summary>A part of a model of ln p that is trained on minibatches.</summary>
internal interface ITerm
{
    int Weights { get; }

    /// <summary>Adds its values at the calls of these indices.</summary>
    void Forward(ReadOnlySpan<int> calls, Span<float> values);

    /// <param name="errors">The loss's slopes by those values.</param>
    void Step(ReadOnlySpan<float> errors, float rate);
}
