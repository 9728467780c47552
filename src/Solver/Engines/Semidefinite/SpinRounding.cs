using System.Runtime.CompilerServices;
using Quadrille.Problems.Generators;

namespace Quadrille.Solver.Engines.Semidefinite;

/// <summary>
/// Goemans and Williamson's rounding: each spin takes the side of a random hyperplane that its vector lies on. Without
/// constraints single flips then improve the point. Under a cardinality the hyperplane is moved until the count is right.
/// </summary>
internal sealed class SpinRounding(SolveMonitor monitor, SpinProblem problem, int rank)
{
    private readonly SplitMix64 _random = new((ulong)monitor.Settings.Seed);
    private readonly float[] _normal = new float[rank];
    private readonly double[] _sides = new double[problem.Size];
    private readonly double[] _sorted = new double[problem.Size];
    private readonly double[] _field = new double[problem.Size];

    [MethodImpl(Lanes.Hot)]
    public void Round(SpinNode node, NodeProblem local, int times)
    {
        var n = node.Size;
        for (var time = 0; time < times; time++)
        {
            // The hyperplanes lean towards the reference, whose own one is tried first.
            for (var k = 0; k < rank; k++)
                _normal[k] = node.Vectors[k] + (time == 0 ? 0 : (float)(_random.Unit() - 0.5));
            for (var p = 0; p < n; p++)
            {
                _sides[p] = 0;
                for (var k = 0; k < rank; k++)
                    _sides[p] += _normal[k] * node.Vectors[(p * rank) + k];
            }
            var middle = Middle(node);
            for (var p = 0; p < n; p++)
                _sides[p] = p == 0 || _sides[p] >= middle ? 1 : -1;
            if (local.Constant + (Descend(local, flips: problem.Rows.Length == 0) / problem.Scale) <= monitor.Cutoff + (0.5 * monitor.Form.Step) + (100 * problem.Margin))
                Offer(node);
        }
    }

    /// <summary>Offers the point of a node with no free spin, or the one just rounded.</summary>
    public void Offer(SpinNode node)
    {
        monitor.Offer([.. Enumerable.Range(0, problem.Size - 1).Where(i => IsOpposite(node.Places[i + 1]))]);

        bool IsOpposite(int place) => (_sides[place >> 1] != _sides[0]) != ((place & 1) == 1);
    }

    private double Middle(SpinNode node)
    {
        if (monitor.Form.Structure is not Structure.Cardinality size)
            return 0;
        var sorted = _sorted.AsSpan(0, node.Size - 1);
        _sides.AsSpan(1, sorted.Length).CopyTo(sorted);
        sorted.Sort();
        var (taken, below) = (node.Signs.AsSpan().Count((sbyte)-1), 0);
        while (below < sorted.Length && sorted[below] < 0)
            below++;
        below = Math.Max(0, Math.Clamp(below, size.Min - taken, size.Max - taken));
        return below < sorted.Length ? sorted[below] : double.MaxValue;
    }

    /// <summary>Returns s'Cs, after flipping spins while that lowers it.</summary>
    [MethodImpl(Lanes.Hot)]
    private double Descend(NodeProblem local, bool flips)
    {
        var (n, value) = (local.Size, 0.0);
        for (var p = 0; p < n; p++)
        {
            _field[p] = 0;
            for (var q = 0; q < n; q++)
                _field[p] += local.C[(p * n) + q] * _sides[q];
            value += _field[p] * _sides[p];
        }
        for (int p = 0, idle = 0; flips && idle < n; p = (p + 1) % n, idle++)
        {
            if (_field[p] * _sides[p] <= 1e-12)
                continue;
            (value, _sides[p], idle) = (value - (4 * _field[p] * _sides[p]), -_sides[p], 0);
            for (var q = 0; q < n; q++)
                _field[q] += 2 * _sides[p] * local.C[(p * n) + q];
        }
        return value;
    }
}
