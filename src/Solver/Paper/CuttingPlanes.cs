using Quadrille.Solver.Backends;

namespace Quadrille.Solver.Paper;

/// <summary>
/// The cutting-plane algorithm of the paper's section 4. The master's value is a lower bound, and the true objective
/// of its solution is an upper bound; the best of these is kept. The next cut has lambda equal to that solution.
/// </summary>
internal static class CuttingPlanes
{
    public static void Solve(SolveMonitor monitor, Linearization linearization)
    {
        var master = linearization.Master();
        var proof = new MipProof(monitor, master, monitor.Settings.Backend, linearization.Size);
        var cuts = new HashSet<string> { "" };
        var extra = monitor.Settings.Cuts == Cuts.Multi ? new ExtraCuts(monitor, linearization, master) : null;
        var kept = monitor.Stages?.Cuts ?? [];
        foreach (var lambda in kept.Where(IsNew))
            linearization.AddCut(master, lambda);
        if (kept.Length == 0)
            extra?.FromRelaxation(AddCut);
        while (!proof.IsOver && proof.Solve(isMaster: true) is { } x)
        {
            monitor.EndIteration();
            // By Lemma 4.1 a point comes back only as the optimum. If one does before the gap is closed, tolerances let it.
            if (!AddCut(lambda: x))
                proof.Repair(x);
            extra?.Around(x, AddCut);
        }
        if (proof.Failure is { } failure)
            monitor.Stop(StopReason.Numerics, failure);

        bool IsNew(int[] lambda) => cuts.Add(string.Join(' ', lambda));

        bool AddCut(int[] lambda)
        {
            if (!IsNew(lambda))
                return false;
            linearization.AddCut(master, lambda);
            monitor.Stages?.AddCut(lambda);
            return true;
        }
    }
}
