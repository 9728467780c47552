using Quadrille.Solver.Auto;
using Quadrille.Solver.Engines;
using Quadrille.Solver.Form;

namespace Quadrille.Bench;

/// <summary>What choosing by trying costs: <c>auto</c> against itself with each engine that fits as the only one.</summary>
internal static class EnginesBench
{
    private const double MostRatio = 2;
    private const double Allowance = 0.5;

    /// <summary>An engine alone is given up on when it has taken this many times as long as <c>auto</c>.</summary>
    private const double Patience = 1.1;

    public static void Run(List<(string Name, Problem Problem)> problems, double seconds)
    {
        var within = 0;
        foreach (var (name, problem) in problems)
        {
            var auto = Solve(problem, null, seconds);
            var limit = Math.Min(seconds, Patience * auto.Seconds);
            var alone = Roster.For(new MinForm(problem)).ConvertAll(engine => Solve(problem, engine, limit));
            var best = alone.Where(result => result.Status == SolveStatus.Optimal).MinBy(result => result.Seconds);
            within += best is null || (auto.Status == SolveStatus.Optimal && auto.Seconds <= (MostRatio * best.Seconds) + Allowance) ? 1 : 0;
            Console.WriteLine($"{name,-32} auto: {Describe(auto),-42} alone: {(best is null ? "none is faster" : Describe(best))}");
        }
        Console.WriteLine($"\n{within} of {problems.Count} are within {MostRatio} times the best engine's time, plus {Allowance} s.");
    }

    private static SolveResult Solve(Problem problem, Engine? engine, double seconds)
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(seconds));
        using var monitor = new SolveMonitor(new MinForm(problem), new SolveSettings(), interruption: limit.Token);
        AutoMethod.Solve(monitor, new AutoOptions { Engine = engine });
        return monitor.Snapshot();
    }

    private static string Describe(SolveResult result) => FormattableString.Invariant($"{result.Algorithm} {result.Seconds:0.00} s, gap {result.Gap:0.00%}");
}
