using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Engines.Semidefinite;

/// <summary>The matrix and the rows of the node in hand, by position, in doubles. The matrix is scaled, and each row has the norm 1.</summary>
internal sealed class NodeProblem(SpinProblem problem)
{
    public int Size { get; private set; }

    /// <summary>Size by Size.</summary>
    public double[] C { get; } = new double[problem.Size * problem.Size];

    /// <summary>What the tied spins add, in the form's unit.</summary>
    public double Constant { get; private set; }

    /// <summary>The rows that still say something: each one's index in the problem, its terms, and its radius.</summary>
    public List<(int Index, int Start, int End, double Radius)> Rows { get; } = [];

    public List<(int Position, double Coefficient)> Terms { get; } = [];

    /// <summary>Fixes the spins that the rows force, in <paramref name="signs"/>. Returns false if a row cannot be met.</summary>
    [MethodImpl(Lanes.Hot)]
    public static bool Propagate(SpinProblem problem, sbyte[] signs)
    {
        for (var hasChanged = true; hasChanged;)
        {
            hasChanged = false;
            foreach (var row in problem.Rows)
            {
                var (sum, play) = Range(row, signs);
                var excess = Math.Abs(sum) - row.Radius;
                if (excess > play || row.Radius < 0)
                    return false;
                for (var k = 0; k < row.Spins.Length && sum != 0; k++)
                {
                    if (signs[row.Spins[k]] != 0 || excess + (2 * Math.Abs(row.Coefficients[k])) <= play)
                        continue;
                    (signs[row.Spins[k]], hasChanged) = ((sbyte)(-Math.Sign(sum) * Math.Sign(row.Coefficients[k])), true);
                }
            }
        }
        return true;
    }

    [MethodImpl(Lanes.Hot)]
    public void Load(SpinNode node)
    {
        var n = Size = node.Size;
        var all = problem.Size;
        var places = node.Places;
        Array.Clear(C, 0, n * n);
        for (var spin = 0; spin < all; spin++)
        {
            var line = problem.C.AsSpan(spin * all, all);
            var target = C.AsSpan((places[spin] >> 1) * n, n);
            for (var other = 0; other < all; other++)
                target[places[other] >> 1] += (1 - (2 * ((places[spin] ^ places[other]) & 1))) * line[other];
        }
        Constant = problem.Constant;
        for (var p = 0; p < n; p++)
        {
            Constant += C[(p * n) + p];
            C[(p * n) + p] = 0;
            for (var q = 0; q < p; q++)
                C[(q * n) + p] = C[(p * n) + q] *= problem.Scale;
        }
        LoadRows(node);
    }

    private static (double Sum, double Play) Range(SpinRow row, sbyte[] signs)
    {
        var (sum, play) = (0.0, 0.0);
        for (var k = 0; k < row.Spins.Length; k++)
            (sum, play) = (sum + (signs[row.Spins[k]] * row.Coefficients[k]), play + (signs[row.Spins[k]] == 0 ? Math.Abs(row.Coefficients[k]) : 0));
        return (sum, play);
    }

    private void LoadRows(SpinNode node)
    {
        var signs = node.Signs;
        Rows.Clear();
        Terms.Clear();
        for (var r = 0; r < problem.Rows.Length; r++)
        {
            var row = problem.Rows[r];
            var (sum, play) = Range(row, signs);
            if (Math.Abs(sum) + play <= row.Radius)
                continue;
            // The norm is the whole row's, so that a multiplier means the same at every node.
            var (start, norm) = (Terms.Count, 0.0);
            for (var k = 1; k < row.Spins.Length; k++)
                norm += row.Coefficients[k] * row.Coefficients[k];
            norm = Math.Sqrt(norm);
            if (sum != 0)
                Terms.Add((0, sum / norm));
            for (var k = 1; k < row.Spins.Length; k++)
            {
                if (signs[row.Spins[k]] == 0)
                    Terms.Add((node.Places[row.Spins[k]] >> 1, row.Coefficients[k] / norm));
            }
            Rows.Add((r, start, Terms.Count, row.Radius / norm));
        }
    }
}
