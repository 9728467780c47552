using Quadrille.Solver.Backends;

namespace Quadrille.Solver.Paper.Rows;

/// <summary>Row bounds over the LP relaxation: one GLOP model kept warm, with only its objective and one bound changed.</summary>
internal sealed class LpRows(MinForm form, SplitMatrix matrix, CancellationToken token) : GeneralRows(form, matrix)
{
    private readonly GlopLp _lp = new(LinearModel.Over(form), warm: true);
    private int[] _costed = [];

    public override void Dispose()
    {
        _lp.Dispose();
        base.Dispose();
    }

    protected override void SetObjective(MatrixRow row, double factor)
    {
        foreach (var column in _costed)
            _lp.SetCost(column, 0);
        for (var k = 0; k < row.Length; k++)
            _lp.SetCost(row.Columns[k], factor * row.Values[k]);
        _costed = row.Columns.ToArray();
    }

    protected override (double Bound, double? Xi) Minimise(int i, int? fixedTo, TimeSpan? time)
    {
        _lp.SetBounds(i, fixedTo ?? 0, fixedTo ?? 1);
        var bound = _lp.Solve(time, token);
        var xi = double.IsFinite(bound) ? _lp.Value(i) : (double?)null;
        _lp.SetBounds(i, 0, 1);
        return (bound, xi);
    }

    protected override double Settle(double bound, double size) => Form.Tidy(bound);
}
