namespace Quadrille.Solver.Engines.Assignment;

/// <summary>
/// An assignment with no products is a linear assignment problem, which needs no search. Its bound comes from the column duals
/// in doubles, so ties close that the 32-bit bounds of the search could not tell apart.
/// </summary>
internal static class LinearCosts
{
    public static void SolveAssignment(SolveMonitor monitor, Structure.Assignment square)
    {
        monitor.Algorithm = "linear-assignment";
        var n = square.Size;
        var costs = Array.ConvertAll(square.Variables, variable => monitor.Form.C[variable]);
        var solver = new LinearAssignment(n);
        solver.Solve(costs, n, monitor.Token);
        if (monitor.ShouldStop)
            return;
        var lines = Enumerable.Range(0, n);
        monitor.Offer([.. lines.Select(column => square.Variables[(solver.RowOf(column) * n) + column]).Order()]);

        var columnDuals = lines.Select(solver.ColumnDual);
        var rowDuals = lines.Select(row => lines.Min(column => costs[(row * n) + column] - solver.ColumnDual(column)));
        double[] duals = [.. columnDuals, .. rowDuals];
        var bound = CompensatedSum.Of(duals) - (monitor.Form.IsExact ? 0 : CompensatedSum.Rounding * duals.Sum(Math.Abs));
        monitor.RootBound = bound;
        monitor.RaiseBound(bound);
    }
}
