using Plateau.SpectralCore.Methods;

namespace Plateau.SpectralCore.Learning;

/// <summary>The entry to <see cref="Method.Auto"/>.</summary>
[Obsolete(Machinery.Message, DiagnosticId = Machinery.Id)]
public static class Learner
{
    /// <summary>The first round of learning.</summary>
    public static Stage Begin(Problem problem, Handover handover) => LearningStart.Begin(problem, handover);
}
