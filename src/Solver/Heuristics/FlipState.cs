using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Heuristics;

/// <summary>
/// A 0-1 point with the change that each flip would make, kept up in the time of one sparse row, and the best point seen.
/// A descent improves on the best with every move, so that is copied only when the search leaves it.
/// </summary>
internal sealed class FlipState
{
    private readonly SolveMonitor _monitor;
    private readonly SparseMatrix _pairs;
    private readonly double[] _signs;
    private bool _isAtUnsavedBest;

    public FlipState(SolveMonitor monitor)
    {
        (_monitor, _pairs, N) = (monitor, monitor.Form.Pairs, monitor.Form.N);
        // The padding can never be the best flip.
        Delta = [.. monitor.Form.C, .. Enumerable.Repeat(double.PositiveInfinity, Lanes.Padded<double>(N) - N)];
        _signs = [.. Enumerable.Repeat(1.0, N)];
        Best = new bool[N];
        Noise = monitor.Form.IsExact ? 0 : 1e-14 * monitor.Form.Magnitude;
    }

    public int N { get; }

    public double Value { get; private set; }

    /// <summary>What flipping each variable would add to the value.</summary>
    public double[] Delta { get; }

    public double BestValue { get; private set; } = double.PositiveInfinity;

    public bool[] Best { get; }

    /// <summary>A smaller gain than this may be only rounding.</summary>
    public double Noise { get; }

    /// <summary>Each variable's <see cref="Direction"/>.</summary>
    public ReadOnlySpan<double> Directions => _signs;

    public bool this[int i] => _signs[i] < 0;

    /// <summary>1 if a flip sets the variable, and -1 if it clears it.</summary>
    public double Direction(int i) => _signs[i];

    public double Pair(int i, int j) => _pairs[i, j];

    /// <summary><paramref name="mayLeaveBest"/> is false only where the flip is known to lead to a better feasible point.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Flip(int i, bool mayLeaveBest = true)
    {
        if (mayLeaveBest && _isAtUnsavedBest)
            Save();
        var (delta, signs, sign) = (Delta, _signs, _signs[i]);
        Value += delta[i];
        (delta[i], signs[i]) = (-delta[i], -sign);
        var columns = _pairs.ColumnsOf(i);
        var values = _pairs.ValuesOf(i);
        for (var k = 0; k < columns.Length; k++)
            delta[columns[k]] += sign * signs[columns[k]] * values[k];
    }

    /// <summary>Notes that the point is feasible. Returns whether it is the best so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Consider()
    {
        if (!(Value < BestValue - Noise))
            return false;
        BestValue = Value;
        return _isAtUnsavedBest = true;
    }

    /// <summary>Goes to a feasible point, by a search's own flip.</summary>
    public void MoveTo(bool[] point, Action<int>? flip = null)
    {
        for (var i = 0; i < N; i++)
        {
            if (this[i] != point[i])
                (flip ?? (variable => Flip(variable)))(i);
        }
        Consider();
    }

    public void ReturnToBest()
    {
        Save();
        for (var i = 0; i < N && double.IsFinite(BestValue); i++)
        {
            if (this[i] != Best[i])
                Flip(i);
        }
    }

    public void Save()
    {
        if (!_isAtUnsavedBest)
            return;
        _isAtUnsavedBest = false;
        for (var i = 0; i < N; i++)
            Best[i] = this[i];
        if (BestValue < _monitor.Incumbent + Noise)
            _monitor.Offer([.. Enumerable.Range(0, N).Where(i => Best[i])]);
    }
}
