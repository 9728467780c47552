using System.Diagnostics;
using Quadrille.Solver.Form;
using Quadrille.Solver.Paper.Rows;
using Quadrille.Solver.Paper.Splits;

namespace Quadrille.Worker.Child;

/// <summary>The tasks that runs wait for: the choice of an optimized split, and the bounds of a range of rows.</summary>
internal static class BoundsTask
{
    public static BoundsResult Run(MinForm form, SolveSettings settings, RowRange range, SharedBounds? shared)
    {
        var started = Stopwatch.GetTimestamp();
        var content = settings.Split == Split.Optimized && shared is null
            ? SplitOptimizer.Optimize(form, settings.Relaxation, settings.TimeLimit).Pack()
            : RowBound.Pack(RowBounds.ToUnits(form, RowBounds.Compute(
                form, settings.Relaxation, SplitMatrix.Of(form, settings.Split, Tilts.Unpack(shared?.Split)), range.From..range.To, settings.TimeLimit)));
        return new BoundsResult(content, Stopwatch.GetElapsedTime(started).TotalSeconds);
    }
}
