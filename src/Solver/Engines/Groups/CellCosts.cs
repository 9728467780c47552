namespace Quadrille.Solver.Engines.Groups;

/// <summary>The cost of each cell and each pair of cells, scaled to integers and rounded down. Threads share it.</summary>
internal sealed unsafe class CellCosts
{
    private readonly Arena _arena = new();
    private readonly int* _pairs;
    private readonly int _count;

    public CellCosts(MinForm form, Cells cells, Capacities capacities)
    {
        _count = cells.Count;
        Cap = (1 << 30) / Math.Max(16, cells.Groups + 1);
        var reach = cells.OfGroup.Sum(group => group.Max(cell => Reach(form, cells, cell)));
        // A power of two scales exactly, so rounding down is the only error, and that only lowers a bound.
        Scale = reach == 0 ? 1 : Math.ScaleB(1, Math.Min(1000, Math.ILogB(Cap / 2 / reach)));
        Error = form.Rounding;

        Linear = Array.ConvertAll(cells.VariableAt, variable => variable < 0 ? 0 : (int)Math.Floor(form.C[variable] * Scale));
        _pairs = _arena.Take<int>(_count * _count);
        for (var i = 0; i < form.N; i++)
        {
            for (var k = form.Pairs.Starts[i]; k < form.Pairs.Starts[i + 1]; k++)
            {
                var other = form.Pairs.Columns[k];
                if (form.Groups.GroupOf[i] != form.Groups.GroupOf[other])
                    With(cells.CellOf[i])[cells.CellOf[other]] = (int)Math.Floor(form.Pairs.Values[k] * Scale);
            }
        }
        foreach (var row in capacities.All)
            MarkConflicts(row);
    }

    /// <summary>Twice any solution's size. No claim is larger, so that the sum of a cell's claims fits 32 bits.</summary>
    public int Cap { get; }

    /// <summary>These integers are the form's values times this.</summary>
    public double Scale { get; }

    /// <summary>In the form's unit.</summary>
    public double Error { get; }

    public int[] Linear { get; }

    /// <summary>The cost of the cell with every other. Two that cannot both be chosen cost as much as two claims can be.</summary>
    public int* With(int cell) => _pairs + (cell * _count);

    /// <summary>The most that a cell and its pairs can add to a solution.</summary>
    private static double Reach(MinForm form, Cells cells, int cell)
    {
        if (cells.VariableAt[cell] is not (>= 0 and var variable))
            return 0;
        var most = new double[cells.Groups];
        for (var k = form.Pairs.Starts[variable]; k < form.Pairs.Starts[variable + 1]; k++)
        {
            var group = form.Groups.GroupOf[form.Pairs.Columns[k]];
            most[group] = Math.Max(most[group], Math.Abs(form.Pairs.Values[k]));
        }
        most[form.Groups.GroupOf[variable]] = Math.Abs(form.C[variable]);
        return most.Sum();
    }

    private void MarkConflicts(Capacity row)
    {
        foreach (var first in row.Terms)
        {
            foreach (var second in row.Terms)
            {
                if (first.Weight + second.Weight > row.Room)
                    With(first.Cell)[second.Cell] = 2 * Cap;
            }
        }
    }
}
