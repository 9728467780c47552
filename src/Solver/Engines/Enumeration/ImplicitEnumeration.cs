using System.Runtime.CompilerServices;
using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Enumeration;

/// <summary>
/// Balas's implicit enumeration: the variables are set in order, and a node is left when some row is out of reach, or when every
/// remaining term at its best would not improve. On a few variables that ends before a MIP solver has presolved, whatever the numbers.
/// With no rows, the <see cref="LastVariables"/> are tried all at once.
/// </summary>
internal sealed class ImplicitEnumeration : NodeSolver
{
    /// <summary>More than the rounding in a running sum of that many terms, as a share of their size.</summary>
    private const double SumRounding = 1e-14;

    private readonly SolveMonitor _monitor;
    private readonly int _n;
    private readonly double _margin;
    private readonly LastVariables? _last;

    // For each variable, its terms in the rows, and the sum of its negative products with later variables.
    private readonly List<(int Row, double Coefficient)>[] _columns;
    private readonly double[] _laterGains;

    // For each depth: the value so far, the free variables' linear costs, and how far each row's sum may still rise and fall.
    private readonly bool[] _x;
    private readonly double[] _values;
    private readonly double[][] _linear;
    private readonly (double Rise, double Fall)[][] _room;

    public ImplicitEnumeration(SolveMonitor monitor)
    {
        var form = monitor.Form;
        var rows = form.Constraints.ForLp;
        _monitor = monitor;
        _n = form.N;
        _margin = form.IsExact ? 0 : SumRounding * form.Magnitude;
        _last = rows.Length == 0 && _n > LastVariables.Count ? new LastVariables(form) : null;
        _x = new bool[_n];
        _values = new double[_n + 1];
        _linear = [.. Enumerable.Range(0, _n + 1).Select(_ => (double[])form.C.Clone())];
        _room = [.. Enumerable.Range(0, _n + 1).Select(_ => Array.ConvertAll(rows, RoomOf))];
        _columns = [.. Enumerable.Range(0, _n).Select(_ => new List<(int, double)>())];
        foreach (var (r, row) in rows.Index())
        {
            for (var k = 0; k < row.Variables.Length; k++)
                _columns[row.Variables[k]].Add((r, row.Coefficients[k]));
        }
        _laterGains = new double[_n];
        for (var i = 0; i < _n; i++)
        {
            for (var k = form.Pairs.Starts[i]; k < form.Pairs.Starts[i + 1]; k++)
                _laterGains[i] += form.Pairs.Columns[k] > i ? Math.Min(0, form.Pairs.Values[k]) : 0;
        }
    }

    public override int NodesPerMillisecond => _last is null ? 8000 : 2500;

    public override void Reset()
    {
    }

    [MethodImpl(Lanes.Hot)]
    public override bool Enter(int depth, Decision decision)
    {
        var room = _room[depth + 1];
        _room[depth].AsSpan().CopyTo(room);
        foreach (var (r, coefficient) in _columns[depth])
        {
            ref var left = ref (coefficient > 0 == decision.Value ? ref room[r].Rise : ref room[r].Fall);
            left -= Math.Abs(coefficient);
            if (left < 0)
                return false;
        }

        var linear = _linear[depth + 1];
        _linear[depth].AsSpan().CopyTo(linear);
        _x[depth] = decision.Value;
        _values[depth + 1] = _values[depth] + (decision.Value ? linear[depth] : 0);
        var pairs = _monitor.Form.Pairs;
        for (var k = pairs.Starts[depth]; decision.Value && k < pairs.Starts[depth + 1]; k++)
            linear[pairs.Columns[k]] += pairs.Values[k];
        return true;
    }

    [MethodImpl(Lanes.Hot)]
    public override double Solve(int depth, Branches children)
    {
        var linear = _linear[depth];
        var bound = _values[depth] - _margin;
        for (var j = depth; j < _n; j++)
            bound += double.MinNative(0, linear[j] + _laterGains[j]);
        if (bound > _monitor.Cutoff)
            return bound;
        if (_last is not null && depth == _n - LastVariables.Count)
            return SolveLast(_last, depth);
        if (depth == _n)
        {
            Offer();
            return bound;
        }
        var first = linear[depth] + _laterGains[depth] < 0;
        children.Add(new Decision(depth, first), bound);
        children.Add(new Decision(depth, !first), bound);
        return bound;
    }

    [MethodImpl(Lanes.Hot)]
    private double SolveLast(LastVariables last, int depth)
    {
        var start = _values[depth] - _margin;
        var least = last.Least(_linear[depth].AsSpan(depth));
        for (var mask = 0; mask < 1 << LastVariables.Count && start + least <= _monitor.Cutoff; mask++)
        {
            // Only what rounding cannot tell from the least can be the best.
            if (last.Value(mask) > least + (2 * _margin))
                continue;
            for (var bit = 0; bit < LastVariables.Count; bit++)
                _x[depth + bit] = ((mask >> bit) & 1) == 1;
            Offer();
        }
        return start + least;
    }

    private static (double Rise, double Fall) RoomOf(Constraint row)
    {
        var least = row.Coefficients.Sum(a => Math.Min(a, 0));
        var most = row.Coefficients.Sum(a => Math.Max(a, 0));
        var margin = SumRounding * (most - least);
        return (row.Upper - least + margin, most - row.Lower + margin);
    }

    private void Offer() => _monitor.Offer([.. Enumerable.Range(0, _n).Where(j => _x[j])]);
}
