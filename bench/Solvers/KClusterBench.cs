using Quadrille.Problems.Generators;

namespace Quadrille.Bench;

/// <summary>
/// The classes of Billionnet's k-cluster instances: three densities and three sizes of cluster. A peer gets the format
/// <c>kcluster</c>: a line with the numbers of nodes and edges and k, and then a line <c>i j weight</c> for each edge.
/// </summary>
internal static class KClusterBench
{
    public static void Run(double seconds, Peer[] peers)
    {
        int[] sizes = [80, 100], quarters = [1, 2, 3];
        var folder = Directory.CreateTempSubdirectory("quadrille-bench-");
        try
        {
            var generators = from n in sizes from density in quarters from k in quarters select new Generator(Family.KCluster, n, Seed: 7, density / 4.0, n * k / 4);
            SolverBench.Exact([.. generators.Select(generator => Write(generator, folder.FullName))], seconds, peers);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static KnownInstance Write(Generator generator, string folder)
    {
        var (problem, path) = (generator.Generate().Problem, Path.Combine(folder, generator.Name));
        var edges = Enumerable.Range(0, generator.N).SelectMany(i => problem.Pairs.ColumnsOf(i).ToArray().Select(j => $"{Math.Min(i, j) + 1} {Math.Max(i, j) + 1} 1")).Distinct().ToList();
        File.WriteAllLines(path, [$"{generator.N} {edges.Count} {generator.K}", .. edges]);
        return new KnownInstance(generator.Name, path, "kcluster", problem, null);
    }
}
