namespace Quadrille.Solver.Paper.Rows;

/// <summary>
/// Under one knapsack constraint, a row's extremes are knapsack problems: a continuous one for the LP, and
/// dynamic programming for 0-1 points. Item i adds nothing to its own row, so v = u.
/// </summary>
internal sealed class KnapsackRows(SplitMatrix matrix, Structure.Knapsack knapsack, Relaxation relaxation) : RowSolver
{
    private readonly KnapsackItem[] _items = new KnapsackItem[knapsack.Weights.Length];
    private readonly double[] _table = new double[relaxation == Relaxation.Integer ? knapsack.Capacity + 1 : 0];
    private int _count;

    public static bool FitsTable(Structure.Knapsack knapsack) => (double)knapsack.Capacity * knapsack.Weights.Length <= 5e7;

    public override RowBound Solve(int i, TimeSpan? time)
    {
        var row = matrix.Row(i);
        Prepare(row, +1);
        var u = Best(knapsack.Capacity);
        Prepare(row, -1);
        var room = knapsack.Capacity - knapsack.Weights[i];
        return new RowBound(u, u, room < 0 ? null : -Best(room), -Best(knapsack.Capacity));
    }

    private void Prepare(MatrixRow row, int sign)
    {
        _count = 0;
        for (var k = 0; k < row.Length; k++)
        {
            if (sign * row.Values[k] > 0)
                _items[_count++] = new KnapsackItem(sign * row.Values[k], knapsack.Weights[row.Columns[k]]);
        }
        if (relaxation == Relaxation.Lp)
            return;
        Array.Clear(_table);
        foreach (var (profit, weight) in _items.AsSpan(0, _count))
        {
            for (var room = knapsack.Capacity; room >= weight; room--)
                _table[room] = Math.Max(_table[room], _table[room - (long)weight] + profit);
        }
    }

    private double Best(long room) => relaxation == Relaxation.Integer ? _table[room] : ContinuousKnapsack.Solve(_items.AsSpan(0, _count), room);
}
