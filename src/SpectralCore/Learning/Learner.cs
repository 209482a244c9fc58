using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Refinement;

namespace Plateau.SpectralCore.Learning;

/// <summary>The entry to <see cref="Method.Auto"/>.</summary>
public static class Learner
{
    public static Stage Begin(Problem problem, Handover handover) => Recipe.Begin(problem, handover);
}
