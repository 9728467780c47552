using Quadrille.Problems.Generators;
using Quadrille.Solver;
using Quadrille.Solver.Auto;
using Quadrille.Solver.Form;

namespace Quadrille.Bench;

/// <summary>The measurements behind <see cref="Plans"/>: the semidefinite bound against its rival, on problems to each side of a rule.</summary>
internal static class CrossoverBench
{
    public static void Run(double seconds)
    {
        foreach (var (side, dimensions) in new[] { (14, 2), (20, 2), (30, 2), (6, 3), (7, 3) })
            Compare($"torus of {side}^{dimensions}", Cut(Torus(side, dimensions)), Plans.OddCycles, seconds);
        foreach (var (n, degree) in new[] { (150, 5), (250, 4), (500, 3) })
            Compare($"random graph of {n}, degree {degree}", Cut(RandomPairs(n, degree)), Plans.OddCycles, seconds);
        foreach (var degree in new[] { 3, 10, 40 })
        {
            Compare($"four knapsacks, degree {degree}", Knapsacks(degree), Plans.Mip, seconds);
            Compare($"conflicts, degree {degree}", Conflicts(degree), Plans.Mip, seconds);
        }
    }

    private static void Compare(string name, Problem problem, Func<SolveMonitor, Plan> rival, double seconds)
    {
        string Solve(Func<SolveMonitor, Plan> choose, double limit)
        {
            using var monitor = new SolveMonitor(new MinForm(problem), new SolveSettings { TimeLimit = TimeSpan.FromSeconds(limit) });
            AutoMethod.Solve(monitor, choose: choose);
            var result = monitor.Snapshot();
            return FormattableString.Invariant($"{result.Algorithm,-14} {result.Seconds,7:0.000} s, gap {result.Gap,7:0.00%}   ");
        }

        // The brief solves show the choice, and compile the code.
        var chosen = Solve(Plans.For, 0.3).Split(' ')[0];
        Solve(rival, 0.3);
        Console.WriteLine($"{name,-32} {Solve(monitor => Plans.Semidefinite(monitor), seconds)}{Solve(rival, seconds)}auto: {chosen}");
    }

    private static List<(int I, int J)> Torus(int side, int dimensions) =>
    [
        .. from i in Enumerable.Range(0, (int)Math.Pow(side, dimensions))
           from stride in Enumerable.Range(0, dimensions).Select(axis => (int)Math.Pow(side, axis))
           select (i, i + (i / stride % side == side - 1 ? (1 - side) * stride : stride)),
    ];

    private static List<(int I, int J)> RandomPairs(int n, int degree)
    {
        var random = new SplitMix64((ulong)degree);
        return [.. Enumerable.Range(0, n * degree / 2).Select(_ => random.Below(n)).Select(i => (i, (i + random.Between(1, n - 1)) % n))];
    }

    private static Problem Cut(List<(int I, int J)> edges)
    {
        var (builder, random) = (new ProblemBuilder { Sense = Sense.Max }, new SplitMix64(1));
        builder.AddVariables(edges.Max(edge => Math.Max(edge.I, edge.J)) + 1);
        foreach (var (i, j) in edges)
        {
            var weight = random.Between(-1000, 1000);
            builder.AddTerm(weight, i);
            builder.AddTerm(weight, j);
            builder.AddTerm(-2 * weight, i, j);
        }
        return builder.Build();
    }

    private static Problem Knapsacks(int degree)
    {
        var (builder, random) = (Profits(80, degree, least: 1), new SplitMix64(2));
        for (var row = 0; row < 4; row++)
            builder.AddConstraint([.. Enumerable.Range(0, 80).Select(j => ((double)random.Between(1, 50), j))], upper: 800);
        return builder.Build();
    }

    private static Problem Conflicts(int degree)
    {
        var builder = Profits(100, degree, least: -50);
        foreach (var (i, j) in RandomPairs(100, 6))
            builder.AddConstraint([(1, i), (1, j)], upper: 1);
        return builder.Build();
    }

    private static ProblemBuilder Profits(int n, int degree, int least)
    {
        var (builder, random) = (new ProblemBuilder { Sense = Sense.Max }, new SplitMix64(3));
        builder.AddVariables(n);
        for (var i = 0; i < n; i++)
            builder.AddTerm(random.Between(10, 100), i);
        foreach (var (i, j) in RandomPairs(n, degree))
            builder.AddTerm(random.Between(least, 50), i, j);
        return builder;
    }
}
