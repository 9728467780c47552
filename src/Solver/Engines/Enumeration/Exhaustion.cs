namespace Quadrille.Solver.Engines.Enumeration;

/// <summary>A problem of a few variables is solved by trying every point, which is quicker than loading any solver.</summary>
internal static class Exhaustion
{
    public const int MaxVariables = 6;

    public static void Solve(SolveMonitor monitor)
    {
        monitor.Algorithm = monitor.Form.N == 0 && monitor.Root != monitor ? "reductions" : "enumeration";
        var ones = new List<int>();
        for (var mask = 0; mask < 1 << monitor.Form.N; mask++)
        {
            ones.Clear();
            for (var j = 0; j < monitor.Form.N; j++)
            {
                if (((mask >> j) & 1) != 0)
                    ones.Add(j);
            }
            monitor.Offer([.. ones]);
        }
        monitor.RaiseBound(double.PositiveInfinity);
    }
}
