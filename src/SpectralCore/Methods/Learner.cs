using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Refinement;

namespace Plateau.SpectralCore.Learning;

/// <summary>The entry to <see cref="Method.Auto"/>.</summary>
[Obsolete(Machinery.Message, DiagnosticId = Machinery.Id)]
public static class Learner
{
    /// <summary>The first round of learning, or of the recipe where the problem is too large to learn.</summary>
    public static Stage Begin(Problem problem, Handover handover) => LearningStart.IsTooLarge(problem, handover)
        ? Recipe.Begin(problem, LearningStart.Declined(handover))
        : LearningStart.Begin(problem, handover);
}
