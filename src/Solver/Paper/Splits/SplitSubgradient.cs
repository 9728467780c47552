using Quadrille.Solver.Backends;

namespace Quadrille.Solver.Paper.Splits;

/// <summary>
/// Subgradient ascent on the split, under any constraints. If x minimises (c + l)'x and t^i is the point that gives l_i,
/// a pair's subgradient is x_i t^i_j - x_j t^j_i: cost moves to the row that counts the pair.
/// </summary>
internal sealed class SplitSubgradient
{
    private const int MaxSteps = 300;

    /// <summary>About how many entries of rows and constraints the steps may touch in all.</summary>
    private const double Effort = 2e7;

    private readonly SolveMonitor _monitor;
    private readonly MinForm _form;
    private readonly bool _isBox;
    private readonly Entry[] _halves;
    private readonly (int Other, int Pair, int Sign)[][] _rows;

    public SplitSubgradient(SolveMonitor monitor, SplitMatrix symmetric, Relaxation relaxation, bool usesAllPairs)
    {
        (_monitor, _form, _isBox) = (monitor, monitor.Form, relaxation == Relaxation.Box || monitor.Form.Structure is Structure.None);
        var halves = new List<Entry>();
        for (var i = 0; i < _form.N; i++)
        {
            var row = symmetric.Row(i);
            var values = row.Columns.ToArray().Zip(row.Values.ToArray()).ToDictionary();
            // Without constraints, a pair that has no coefficient gains nothing by leaning.
            var others = usesAllPairs && !_isBox ? Enumerable.Range(0, _form.N) : values.Keys;
            halves.AddRange(others.Where(j => j > i).Select(j => new Entry(i, j, values.GetValueOrDefault(j))));
        }
        _halves = [.. halves];
        var byRow = _halves.Index().SelectMany(pair => new[] { (pair.Item.Row, End: (pair.Item.Column, pair.Index, 1)), (Row: pair.Item.Column, End: (pair.Item.Row, pair.Index, -1)) })
            .ToLookup(end => end.Row, end => end.End);
        _rows = [.. Enumerable.Range(0, _form.N).Select(i => byRow[i].ToArray())];
    }

    public IEnumerable<Entry> Run()
    {
        using var lp = _isBox ? null : new GlopLp(LinearModel.Over(_form), warm: true);
        var work = (2.0 * _halves.Length) + (_isBox ? 0 : _form.N * (100 + (10.0 * _form.N) + _form.Constraints.Rows.Sum(row => row.Variables.Length)));
        var (tilts, bestTilts, direction) = (new double[_halves.Length], new double[_halves.Length], new double[_halves.Length]);
        var (best, pace) = (double.NegativeInfinity, 0.5);
        for (var step = 0; step < Math.Min(MaxSteps, Effort / work) && !_monitor.ShouldStop; step++)
        {
            var rows = Enumerable.Range(0, _form.N).Select(i => Minimise(lp, _rows[i].Select(e => (e.Other, _halves[e.Pair].Value + (e.Sign * tilts[e.Pair]))), i)).ToArray();
            var (bound, x) = Minimise(lp, rows.Index().Select(row => (row.Index, _form.C[row.Index] + row.Item.Value)), null);
            if (!double.IsFinite(bound))
                break;
            pace *= bound > best ? 1.05 : 0.94;
            if (bound > best)
                (best, bestTilts) = (bound, (double[])tilts.Clone());
            foreach (var (p, (i, j, _)) in _halves.Index())
                direction[p] = (0.7 * direction[p]) + (0.3 * ((x.GetValueOrDefault(i) * rows[i].Point.GetValueOrDefault(j)) - (x.GetValueOrDefault(j) * rows[j].Point.GetValueOrDefault(i))));
            var distance = Math.Min(_monitor.Incumbent - bound, Math.Max(Math.Abs(bound), _halves.Sum(half => Math.Abs(half.Value)) / _form.N));
            var size = pace * distance / Math.Max(direction.Sum(d => d * d), 0.1);
            for (var p = 0; p < tilts.Length; p++)
                tilts[p] += size * direction[p];
        }
        return _halves.Zip(bestTilts, (half, tilt) => half with { Value = tilt });
    }

    /// <summary>The least value of the costs, and the point's non-zero entries. An infinite cost keeps its variable at 0.</summary>
    private (double Value, Dictionary<int, double> Point) Minimise(GlopLp? lp, IEnumerable<(int Variable, double Cost)> terms, int? atOne)
    {
        var costs = terms.ToDictionary();
        if (lp is null)
            return (costs.Values.Sum(cost => Math.Min(cost, 0)), costs.Where(term => term.Value < 0).ToDictionary(term => term.Key, _ => 1.0));
        for (var j = 0; j < _form.N; j++)
        {
            var cost = costs.GetValueOrDefault(j);
            lp.SetCost(j, double.IsFinite(cost) ? cost : 0);
            lp.SetBounds(j, j == atOne ? 1 : 0, double.IsFinite(cost) ? 1 : 0);
        }
        var value = lp.Solve(_monitor.Remaining, _monitor.Token);
        return (value, double.IsFinite(value) ? costs.Keys.ToDictionary(j => j, lp.Value) : []);
    }
}
