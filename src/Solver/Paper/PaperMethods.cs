using Quadrille.Solver.Backends;
using Quadrille.Solver.Paper.Rows;

namespace Quadrille.Solver.Paper;

/// <summary>The paper's methods, and the standard linearization beside them, from the row bounds to the result.</summary>
internal static class PaperMethods
{
    /// <summary>More than the rounding in a model's own numbers, as a share of their size.</summary>
    private const double ModelRounding = 1e-12;

    public static void Solve(SolveMonitor monitor, Method method, SharedBounds? shared)
    {
        var (form, settings) = (monitor.Form, monitor.Settings);
        var units = settings.Backend == Backend.CpSat ? ModelUnits.Integers : ModelUnits.Floats;
        if (!method.IsLpBound() && form.Constraints.Simplified is null)
        {
            monitor.RaiseBound(double.PositiveInfinity);
            return;
        }
        if (method == Method.Standard)
        {
            var standard = new StandardLinearization(form);
            var model = standard.Build(units);
            monitor.RaiseBound(form.TrivialBound);
            Prove(monitor, model, standard.Size);
            return;
        }

        LinearModel.RequireSize(form.PairCount);
        var (matrix, rows) = shared is null ? ComputeRows(monitor) : (SplitMatrix.Of(form, settings.Split, Tilts.Unpack(shared.Split)), RowBounds.FromUnits(form, shared.Rows));
        if (ProveInfeasible(rows))
        {
            monitor.RaiseBound(double.PositiveInfinity);
            return;
        }

        var linearization = new Linearization(form, matrix, rows, method, units);
        if (method.IsLpBound())
        {
            SolveLp(monitor, linearization.Primal(), linearization.Size);
            return;
        }
        monitor.RaiseBound(linearization.RowBound - (ModelRounding * form.N * linearization.Size));
        if (method.IsCuttingPlane())
            CuttingPlanes.Solve(monitor, linearization);
        else
            Prove(monitor, linearization.Primal(), linearization.Size);
    }

    /// <summary>Whether some variable can be neither 0 nor 1.</summary>
    public static bool ProveInfeasible(RowBound[] rows) => rows.Any(row => row is { V: null, L: null } or { U: null } or { M: null });

    private static (SplitMatrix, RowBound[]) ComputeRows(SolveMonitor monitor)
    {
        var started = monitor.Elapsed;
        var (matrix, _, rows) = RowBounds.ComputeAll(monitor.Form, monitor.Settings, monitor.Remaining / 2, monitor.Token);
        monitor.BoundsSeconds = (monitor.Elapsed - started).TotalSeconds;
        return (matrix, rows);
    }

    private static void Prove(SolveMonitor monitor, LinearModel model, double size)
    {
        // The LP is solved only to be reported, so it gets a small share of the time.
        var root = LpBound(monitor, model, size, monitor.Remaining / 10 ?? TimeSpan.FromSeconds(10));
        if (double.IsFinite(root))
        {
            monitor.RootBound = root;
            monitor.RaiseBound(root);
        }
        var proof = new MipProof(monitor, model, monitor.Settings.Backend, size);
        proof.Prove();
        if (proof.Failure is { } failure)
            monitor.Stop(StopReason.Numerics, failure);
    }

    private static double LpBound(SolveMonitor monitor, LinearModel model, double size, TimeSpan? time)
    {
        var value = monitor.Form.Tidy(GlopLp.Bound(model, time, monitor.Token));
        return double.IsFinite(value) ? monitor.Form.Certain(value, ModelRounding * (Math.Abs(value) + size)) : value;
    }

    private static void SolveLp(SolveMonitor monitor, LinearModel model, double size)
    {
        var value = LpBound(monitor, model, size, monitor.Remaining);
        if (double.IsNegativeInfinity(value))
        {
            monitor.Stop(monitor.Remaining < monitor.Settings.TimeLimit / 2 ? StopReason.TimeLimit : StopReason.Numerics);
            monitor.RaiseBound(monitor.Form.TrivialBound);
            return;
        }
        monitor.RootBound = value;
        monitor.RaiseBound(value, roundToStep: false);
    }
}
