using Quadrille.Problems.Formats;
using Quadrille.Solver.Backends;
using Quadrille.Solver.Paper.Rows;

namespace Quadrille.Solver.Paper;

/// <summary>A linearization as a model for any MIP solver, with the problem's own names, sense and constant.</summary>
internal static class LinearExport
{
    public static IReadOnlyList<Method> Methods { get; } = [Method.Pl1, Method.Pl2, Method.Pl2Prime, Method.Standard];

    public static WritableModel Build(Problem problem, SolveSettings settings)
    {
        var form = new MinForm(problem);
        var model = settings.Method == Method.Standard ? new StandardLinearization(form).Build(ModelUnits.Unscaled) : Primal(form, settings);
        var columns = model.Columns.Select((column, j) => new WritableColumn(
            j < form.N ? problem.VariableName(j) : $"y{j - form.N + 1}", form.Sign * form.ToUnits(column.Cost), column.IsBinary, column.Lower, column.Upper));
        return new WritableModel(problem.Sense, problem.Constant, [.. columns], [], [.. problem.Constraints, .. model.Rows]);
    }

    private static LinearModel Primal(MinForm form, SolveSettings settings)
    {
        LinearModel.RequireSize(form.PairCount);
        var (matrix, _, rows) = RowBounds.ComputeAll(form, settings);
        // An infeasible problem has no row bounds but those of the box, and the model is as infeasible with those.
        if (PaperMethods.ProveInfeasible(rows))
            rows = RowBounds.Compute(form, Relaxation.Box, matrix, ..);
        return new Linearization(form, matrix, rows, settings.Method, ModelUnits.Unscaled).Primal();
    }
}
