using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Heuristics;

/// <summary>
/// Tabu search under any constraints. A flip is scored by its change in the objective plus a price times its change in
/// weighted violation. While the point stays infeasible, the price and the weights of the broken rows rise, as in the
/// breakout method; at a feasible point the price falls, so the search keeps crossing the boundary.
/// </summary>
internal sealed class PenaltyTabu : LocalSearch
{
    /// <summary>Getting from one feasible point to the next takes two flips under an equation, and four in an assignment.</summary>
    private const int FlipsAllowedOutside = 4;

    private readonly FlipState _x;
    private readonly Constraint[] _rows;
    private readonly (int Row, double Coefficient)[][] _columns;
    private readonly double[] _activity;
    private readonly double[] _weight;
    private readonly double[] _unit;
    private readonly double[] _slack;
    private readonly double[] _penalty;
    private readonly long[] _tabuUntil;
    private readonly double _typicalChange;
    private double _price;
    private int _broken;
    private int _flipsOutside;
    private long _improved;

    public PenaltyTabu(SolveMonitor monitor, int stream) : base(monitor, stream)
    {
        var form = monitor.Form;
        (_x, _rows) = (new FlipState(monitor), form.Constraints.Rows);
        var terms = _rows.SelectMany((row, r) => row.Variables.Select((j, k) => (Variable: j, Term: (r, row.Coefficients[k])))).ToLookup(term => term.Variable, term => term.Term);
        _columns = [.. Enumerable.Range(0, form.N).Select(j => terms[j].ToArray())];
        _unit = Array.ConvertAll(_rows, row => 1 / row.Coefficients.Select(Math.Abs).DefaultIfEmpty(1).Average());
        _slack = [.. Enumerable.Range(0, _rows.Length).Select(SlackOfRunningSum)];
        (_activity, _weight, _penalty, _tabuUntil) = (new double[_rows.Length], (double[])_unit.Clone(), new double[form.N], new long[form.N]);
        _price = _typicalChange = form.Magnitude / form.N is > 0 and var typical ? typical : 1;
        for (var r = 0; r < _rows.Length; r++)
            Count(r, +1);
        if (_broken == 0)
            _x.Consider();
    }

    public override long ShortRun => 100L * _x.N;

    public override string Name => "penalty-tabu";

    public override void MoveTo(bool[] point)
    {
        _x.MoveTo(point, Flip);
        Array.Clear(_tabuUntil);
    }

    [MethodImpl(Lanes.Hot)]
    protected override void Move()
    {
        var (best, choice) = (double.PositiveInfinity, Random.Below(_x.N));
        for (int step = 0, i = choice; step < _x.N; step++, i = i + 1 == _x.N ? 0 : i + 1)
        {
            var score = _x.Delta[i] + (_price * _penalty[i]);
            if (score < best && _tabuUntil[i] <= Moves)
                (best, choice) = (score, i);
        }
        Flip(choice);
        if (_broken == 0)
        {
            (_flipsOutside, _price) = (0, Math.Max(_price * 0.95, 1e-4 * _typicalChange));
            _improved = _x.Consider() ? Moves : _improved;
        }
        else if (++_flipsOutside >= FlipsAllowedOutside)
        {
            _price = Math.Min(_price * 1.03, 1e3 * _typicalChange);
            if (_flipsOutside % 8 == 0)
                Reweigh(r => Violation(r, _activity[r]) > 0 ? _weight[r] + (0.2 * _unit[r]) : _weight[r]);
        }
        if (Moves - _improved > 20L * _x.N)
            Restart();
    }

    protected override void Flush() => _x.Save();

    [MethodImpl(Lanes.Hot)]
    private void Flip(int i)
    {
        foreach (var (r, _) in _columns[i])
            Count(r, -1);
        var direction = _x.Direction(i);
        _x.Flip(i);
        foreach (var (r, coefficient) in _columns[i])
        {
            _activity[r] += direction * coefficient;
            Count(r, +1);
        }
        _tabuUntil[i] = Moves + 2 + Random.Below(Math.Clamp(_x.N / 6, 2, 16));
    }

    /// <summary>Adds a row's part to its variables' penalties and to the count of broken rows, or takes it away.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Count(int r, int sign)
    {
        var variables = _rows[r].Variables;
        var coefficients = _rows[r].Coefficients;
        var now = Violation(r, _activity[r]);
        var weight = sign * _weight[r];
        _broken += now > 0 ? sign : 0;

        var shortfall = _rows[r].Lower - _activity[r] - _slack[r];
        var excess = _activity[r] - _rows[r].Upper - _slack[r];
        var penalty = _penalty;
        var directions = _x.Directions;
        for (var k = 0; k < variables.Length; k++)
        {
            var change = directions[variables[k]] * coefficients[k];
            penalty[variables[k]] += weight * (double.MaxNative(0, double.MaxNative(shortfall - change, excess + change)) - now);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Violation(int r, double activity) => double.MaxNative(0, double.MaxNative(_rows[r].Lower - activity, activity - _rows[r].Upper) - _slack[r]);

    private void Reweigh(Func<int, double> weightOf)
    {
        for (var r = 0; r < _rows.Length; r++)
        {
            if (weightOf(r) is var weight && weight == _weight[r])
                continue;
            Count(r, -1);
            _weight[r] = weight;
            Count(r, +1);
        }
    }

    /// <summary>Goes back to the best point, if there is one, and flips a few variables at random.</summary>
    private void Restart()
    {
        _x.Save();
        var share = 0.3 * Math.Pow(Random.Unit(), 2);
        for (var i = 0; i < _x.N; i++)
        {
            if ((double.IsFinite(_x.BestValue) && _x[i] != _x.Best[i]) != Random.Unit() < share)
                Flip(i);
        }
        if (double.IsFinite(_x.BestValue))
            Reweigh(r => (_weight[r] + (3 * _unit[r])) / 4);
        _improved = Moves;
    }
}
