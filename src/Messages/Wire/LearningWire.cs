using Plateau.Messages.Schemas;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Proposals;

namespace Plateau.Messages.Wire;

/// <summary>The moves and judges of learning.proto, to and from their schemas, bit for bit.</summary>
internal static class LearningWire
{
    public static PbLearntMove PackMove(IMove move) => throw new NotSupportedException($"{move.GetType().Name} has no schema.");

    public static IMove UnpackMove(PbLearntMove move) => throw new InvalidDataException($"Unknown move {move}.");

    public static PbLearningJudge PackJudge(IJudge judge) => throw new NotSupportedException($"{judge.GetType().Name} has no schema.");

    public static IJudge UnpackJudge(PbLearningJudge judge) => throw new InvalidDataException($"Unknown judge {judge}.");
}
