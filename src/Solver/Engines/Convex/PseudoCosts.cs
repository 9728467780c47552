namespace Quadrille.Solver.Engines.Convex;

/// <summary>What fixing each variable has added to the bound so far, over the square of how far it moved (Benichou and others).</summary>
internal sealed class PseudoCosts(int variables)
{
    /// <summary>The latest observations count most, as they come from nodes like the present one.</summary>
    private const int Memory = 8;

    private readonly double[] _means = new double[2 * variables];
    private readonly int[] _counts = new int[2 * variables];

    public bool IsKnown(int variable) => _counts[2 * variable] > 0 && _counts[(2 * variable) + 1] > 0;

    public void Observe(Decision decision, double distance, double gain)
    {
        var at = (2 * decision.Variable) + (decision.Value ? 1 : 0);
        _counts[at] = Math.Min(Memory, _counts[at] + 1);
        _means[at] += ((Math.Max(0, gain) / (distance * distance)) - _means[at]) / _counts[at];
    }

    /// <summary>The product of the gains that are expected of both children.</summary>
    public double Score(int variable, double x) => (_means[2 * variable] + 1e-12) * (_means[(2 * variable) + 1] + 1e-12) * x * x * (1 - x) * (1 - x);
}
