using Google.OrTools.LinearSolver;
using MpConstraint = Google.OrTools.LinearSolver.Constraint;
using MpSolver = Google.OrTools.LinearSolver.Solver;

namespace Quadrille.Solver.Backends;

/// <summary>A <see cref="LinearModel"/> loaded into OR-Tools' MPSolver.</summary>
internal sealed class MpModel : IDisposable
{
    public MpModel(LinearModel model, List<Problems.Constraint> rows, MpSolver.OptimizationProblemType type)
    {
        Solver = new MpSolver("quadrille", type);
        Objective = Solver.Objective();
        var isMip = Solver.IsMip();
        Variables = [.. model.Columns.Select(column => Solver.MakeVar(column.Lower, column.Upper, isMip && column.IsBinary, ""))];
        for (var j = 0; j < Variables.Length; j++)
            Objective.SetCoefficient(Variables[j], model.Columns[j].Cost);
        Rows = [.. rows.Select(Add)];
    }

    public MpSolver Solver { get; }

    public Objective Objective { get; }

    public Variable[] Variables { get; }

    public MpConstraint[] Rows { get; }

    public MPSolverParameters Parameters { get; } = new();

    public MpSolver.ResultStatus Solve(TimeSpan? time, CancellationToken token)
    {
        Solver.SetTimeLimit(time is { } limit ? Math.Max(1, (long)limit.TotalMilliseconds) : 0);
        using var interruption = token.Register(() => Solver.InterruptSolve());
        return Solver.Solve(Parameters);
    }

    public void Dispose()
    {
        Parameters.Dispose();
        Solver.Dispose();
    }

    private MpConstraint Add(Problems.Constraint row)
    {
        var added = Solver.MakeConstraint(row.Lower, row.Upper);
        for (var k = 0; k < row.Variables.Length; k++)
            added.SetCoefficient(Variables[row.Variables[k]], row.Coefficients[k]);
        return added;
    }
}
