using static Quadrille.Solver.Backends.ScipApi;

namespace Quadrille.Solver.Backends;

/// <summary>
/// SCIP by itself on a file, with its own reader and its own handling of a quadratic objective. It shares no code with Quadrille's
/// readers and methods, so the tests use it as an independent check, and the benchmarks as the baseline that every machine has.
/// </summary>
internal sealed class ScipBaseline : IDisposable
{
    private nint _scip = Create();

    public ScipBaseline(string path) => Check(SCIPreadProb(_scip, path, null));

    /// <summary>The best value found, if any, and whether the search was finished.</summary>
    public (double? Objective, bool IsProved) Solve(double seconds)
    {
        Check(SCIPsetRealParam(_scip, "limits/time", seconds));
        Check(SCIPsolve(_scip));
        return (SCIPgetBestSol(_scip) == 0 ? null : SCIPgetPrimalbound(_scip), SCIPgetStage(_scip) == StageSolved);
    }

    public void Dispose() => Check(SCIPfree(ref _scip));
}
