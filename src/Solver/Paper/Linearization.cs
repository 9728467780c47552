using Quadrille.Solver.Backends;
using Quadrille.Solver.Paper.Rows;

namespace Quadrille.Solver.Paper;

/// <summary>
/// Gharibi's linearizations, which all rest on Lemma 3.1: for 0-1 points,
/// x_i sum_j b_ij x_j = max(sum_j b_ij x_j + upper_i x_i - upper_i, lower_i x_i).
/// PL1 and DL1 take u and m for upper and lower; PL2 and DL2 take v and l. With B &gt;= 0, m is 0 and PL1 is as printed.
/// A shifted model moves lower_i x_i into the objective, as PL2' and DL2 do.
/// </summary>
internal sealed class Linearization
{
    private readonly MinForm _form;
    private readonly SplitMatrix _matrix;
    private readonly RowBound[] _rows;
    private readonly double _scale;
    private readonly double[] _upper;
    private readonly double[] _lower;
    private readonly bool _isShifted;

    /// <summary>
    /// Every row must allow x_i = 0 or x_i = 1. <paramref name="units"/> says what the numbers of the model are for.
    /// </summary>
    public Linearization(MinForm form, SplitMatrix matrix, RowBound[] rows, Method method, ModelUnits units)
    {
        (_form, _matrix, _rows) = (form, matrix, rows);
        var isTight = method is not (Method.Pl1 or Method.RPl1 or Method.Dl1);
        _isShifted = method is Method.Pl2Prime or Method.Dl1 or Method.Dl2;
        // The bound that is missing for a fixed variable is never binding, so the looser one stands in.
        var upper = Array.ConvertAll(rows, row => (isTight ? row.V : null) ?? row.U!.Value);
        var lower = Array.ConvertAll(rows, row => (isTight ? row.L : null) ?? row.M!.Value);

        Size = Enumerable.Range(0, form.N).Select(i => Math.Abs(form.C[i]) + RowSize(i)).DefaultIfEmpty().Max();
        _scale = units.Scale(form, Size, matrix.Grain);
        _upper = Array.ConvertAll(upper, value => units == ModelUnits.Integers ? Math.Ceiling(_scale * value) : _scale * value);
        _lower = Array.ConvertAll(lower, value => units == ModelUnits.Integers ? Math.Floor(_scale * value) : _scale * value);
    }

    /// <summary>The largest amount that one variable can move the objective by, in the form's unit.</summary>
    public double Size { get; }

    /// <summary>The bound that the rows give with no solver.</summary>
    public double RowBound => Enumerable.Range(0, _form.N).Sum(i => _rows[i].L is { } l ? Math.Min(_form.C[i] + l, _rows[i].V is null ? double.MaxValue : 0) : 0);

    /// <summary>PL1, PL2 or PL2'.</summary>
    public LinearModel Primal()
    {
        var model = FeasibleSet();
        for (var i = 0; i < _form.N; i++)
        {
            var shift = _isShifted ? _lower[i] : 0;
            var y = model.AddContinuous(Math.Min(0, _lower[i] - shift), Ceiling(i, shift), 1);
            var row = _matrix.Row(i);
            var coefficients = new double[row.Length];
            for (var k = 0; k < row.Length; k++)
                coefficients[k] = -_scale * row.Values[k];
            model.AddRow([.. row.Columns, i, y], [.. coefficients, shift - _upper[i], 1], -_upper[i]);
            if (_lower[i] != shift)
                model.AddRow([i, y], [-_lower[i], 1], 0);
        }
        return model;
    }

    /// <summary>The restricted master of DL1, DL2 or DL2', with the cut for lambda = 0, which keeps it bounded.</summary>
    public LinearModel Master()
    {
        var model = FeasibleSet();
        var indices = Enumerable.Range(0, _form.N);
        model.AddContinuous(_isShifted ? 0 : _lower.Sum(lower => Math.Min(0, lower)), indices.Sum(i => Ceiling(i, _isShifted ? _lower[i] : 0)), 1);
        AddCut(model, []);
        return model;
    }

    /// <summary>Adds z &gt;= alpha'x - beta, (2.8) and (3.7), for the lambda that is 1 at the given indices.</summary>
    public void AddCut(LinearModel master, int[] lambda)
    {
        var alpha = _isShifted ? new double[_form.N] : (double[])_lower.Clone();
        var beta = 0.0;
        foreach (var i in lambda)
        {
            var row = _matrix.Row(i);
            for (var k = 0; k < row.Length; k++)
                alpha[row.Columns[k]] += _scale * row.Values[k];
            alpha[i] += _upper[i] - _lower[i];
            beta += _upper[i];
        }
        master.AddRow([.. Enumerable.Range(0, _form.N + 1)], [.. alpha.Select(a => -a), 1], -beta);
    }

    /// <summary>The lambda that solves the subproblem (2.7) at a point, which may be fractional: 1 where the first term of Lemma 3.1 is the larger.</summary>
    public int[] Multipliers(double[] x) => [.. Enumerable.Range(0, _form.N).Where(i =>
    {
        var (sum, columns, values) = (0.0, _matrix.Row(i).Columns.ToArray(), _matrix.Row(i).Values.ToArray());
        for (var k = 0; k < columns.Length; k++)
            sum += _scale * values[k] * x[columns[k]];
        return sum + ((_upper[i] - _lower[i]) * x[i]) - _upper[i] > 1e-6;
    })];

    private LinearModel FeasibleSet()
    {
        var model = LinearModel.Over(_form, _scale);
        for (var i = 0; i < _form.N; i++)
        {
            model.SetCost(i, (_scale * _form.C[i]) + (_isShifted ? _lower[i] : 0));
            model.SetBounds(i, _rows[i].V is null ? 1 : 0, _rows[i].L is null ? 0 : 1);
        }
        return model;
    }

    /// <summary>A value that y_i need not exceed anywhere in the unit cube, so that bounding it changes no LP.</summary>
    private double Ceiling(int i, double shift) =>
        Math.Max(Math.Max(0, _lower[i] - shift), (_scale * BoxRows.Range(_matrix.Row(i).Values).Most) + Math.Max(-_upper[i], -shift));

    private double RowSize(int i)
    {
        var (most, least) = BoxRows.Range(_matrix.Row(i).Values);
        return Math.Min(most - least, Math.Abs(_rows[i].U!.Value) - _rows[i].M!.Value + _matrix.Row(i).Values.ToArray().Select(Math.Abs).DefaultIfEmpty().Max());
    }
}
