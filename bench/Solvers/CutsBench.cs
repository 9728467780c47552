using Quadrille.Problems.Generators;

namespace Quadrille.Bench;

/// <summary>How many masters the cutting planes solve with <c>cuts: single</c> and with <c>cuts: multi</c>.</summary>
internal static class CutsBench
{
    public static void Run()
    {
        (Family Family, int Size)[] kinds = [(Family.Qap, 4), (Family.Qkp, 12), (Family.Qubo, 10), (Family.KCluster, 10)];
        var rows = kinds.Select(kind => (kind, Single: Total(kind.Family, kind.Size, Cuts.Single), Multi: Total(kind.Family, kind.Size, Cuts.Multi))).ToList();
        Console.Write(Table.Of(
            rows, ("family", r => $"{r.kind.Family.ToWord()} {r.kind.Size}"), (" single", r => $"{r.Single.Masters}"), (" multi", r => $"{r.Multi.Masters}"),
            (" ratio", r => Display.Rounded((double)r.Single.Masters / r.Multi.Masters)), (" ratio of times", r => Display.Rounded(r.Single.Seconds / r.Multi.Seconds))).ToText());
    }

    private static (long Masters, double Seconds) Total(Family family, int size, Cuts cuts)
    {
        var results = Enumerable.Range(1, 3).Select(seed => QuadraticSolver.Solve(new Generator(family, size, seed).Generate().Problem, new SolveSettings { Method = Method.Dl1, Cuts = cuts })).ToList();
        return (results.Sum(result => result.Iterations), results.Sum(result => result.Seconds));
    }
}
