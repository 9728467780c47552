using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Quadrille.Solver.Ranking;

/// <summary>The points of a problem that agree with some decisions.</summary>
internal sealed record Region(Decision[] Path)
{
    public static Region Whole { get; } = new([]);

    /// <summary>The same in every process.</summary>
    public string Key => Convert.ToHexStringLower(
        SHA256.HashData(MemoryMarshal.AsBytes(Array.ConvertAll(Path, step => step.Value ? step.Variable : ~step.Variable).AsSpan())), 0, 12);

    public bool Contains(int[] ones) => Array.FindLastIndex(Path, step => Array.BinarySearch(ones, step.Variable) >= 0 != step.Value) < 0;

    /// <summary>
    /// Splits what is left of the region without one of its points, by the first variable on which another differs from that. The small
    /// parts come first, since they are quick and lower the threshold for the large. Where the number of ones is fixed, only those can be first.
    /// </summary>
    public IEnumerable<Region> Without(bool[] point, int distinguishing, bool hasFixedCount)
    {
        var decided = Path.Select(step => step.Variable).ToHashSet();
        var free = Enumerable.Range(0, distinguishing).Where(variable => !decided.Contains(variable) && (point[variable] || !hasFixedCount));
        Decision[] steps = [.. free.OrderByDescending(variable => point[variable]).Select(variable => new Decision(variable, point[variable]))];
        for (var k = steps.Length - 1; k >= 0; k--)
            yield return new Region([.. Path, .. steps[..k], steps[k] with { Value = !steps[k].Value }]);
    }

    /// <summary>
    /// The problem with a row for each decision, which every method takes and presolve removes again. An assignment would lose its
    /// structure with a cell, so that is given a <paramref name="deterrent"/> cost instead: more than any two values differ by.
    /// </summary>
    public Problem Of(Problem whole, double? deterrent)
    {
        var linear = whole.Linear.ToArray();
        var rows = whole.Constraints.ToList();
        foreach (var step in Path)
        {
            if (!step.Value && deterrent is { } cost)
                linear[step.Variable] = Decimals.Add(linear[step.Variable], whole.Sense == Sense.Min ? cost : -cost);
            else
                rows.Add(new Constraint("", [step.Variable], [1], step.Value ? 1 : 0, step.Value ? 1 : 0));
        }
        return new Problem(whole.Sense, whole.Constant, linear, whole.Pairs, [.. rows], null);
    }
}
