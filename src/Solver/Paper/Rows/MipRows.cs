using Quadrille.Solver.Backends;

namespace Quadrille.Solver.Paper.Rows;

/// <summary>
/// Row bounds over the 0-1 points themselves, from SCIP. A solve that runs out of time gives its dual bound,
/// and a row that SCIP cannot be trusted with counts as its relaxed copy.
/// </summary>
internal sealed class MipRows(MinForm form, SplitMatrix matrix, CancellationToken token) : GeneralRows(form, matrix)
{
    private readonly LinearModel _model = LinearModel.Over(form);

    protected override void SetObjective(MatrixRow row, double factor)
    {
        for (var j = 0; j < _model.Columns.Count; j++)
            _model.SetCost(j, 0);
        for (var k = 0; k < row.Length; k++)
            _model.SetCost(row.Columns[k], factor * row.Values[k]);
    }

    protected override (double Bound, double? Xi) Minimise(int i, int? fixedTo, TimeSpan? time)
    {
        _model.SetBounds(i, fixedTo ?? 0, fixedTo ?? 1);
        var result = ScipMip.Solve(_model, new MipOptions { Time = time, Token = token });
        _model.SetBounds(i, 0, 1);
        return (result.Bound, result is { IsFinished: true, Ones: { } ones } ? ones.Count(one => one == i) : null);
    }

    /// <summary>On exact data a row sum is a multiple of one over the split's grain.</summary>
    protected override double Settle(double bound, double size) =>
        Form.IsExact ? Math.Ceiling(Matrix.Grain * (bound - Math.Max(0.2 / Matrix.Grain, 1e-9 * size))) / Matrix.Grain : bound - (1e-9 * size);
}
