namespace Quadrille.Solver.Engines.Semidefinite;

/// <summary>Two of the problem's spins are alike, or opposite. With the reference first, that fixes a variable.</summary>
internal readonly record struct Tie(int First, int Second, bool AreOpposite)
{
    /// <summary>A tie to the reference is the plain decision on its variable.</summary>
    public static Tie From(Decision decision, int spins) => new((decision.Variable + 1) / spins, (decision.Variable + 1) % spins, decision.Value);

    public Decision ToDecision(int spins) => new((First * spins) + Second - 1, AreOpposite);
}
