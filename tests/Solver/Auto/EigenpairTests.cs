using Quadrille.Problems.Generators;
using Quadrille.Solver.Numerics;

namespace Quadrille.Tests.Solver.Auto;

public sealed class EigenpairTests
{
    /// <summary>The matrix is HDH for a reflection H, so its eigenvalues are D's. Few distinct ones make them multiple.</summary>
    [Theory]
    [InlineData(1, 1)]
    [InlineData(10, 1000)]
    [InlineData(37, 3)]
    [InlineData(82, 1000)]
    public unsafe void The_pairs_rebuild_the_positive_part_of_a_matrix(int n, int distinct)
    {
        const int Width = 128;
        var random = new SplitMix64((ulong)n);
        var values = Enumerable.Range(0, n).Select(_ => ((random.Below(distinct) + 0.5) / distinct) - 0.4).ToArray();
        var normal = Array.ConvertAll(values, _ => random.Unit() + 0.1);
        var square = normal.Sum(entry => entry * entry);
        var arena = new Arena();
        var matrix = arena.Take<float>(Width * Width);
        var factor = arena.Take<float>(Width * Width);
        for (var cell = 0; cell < n * n; cell++)
            matrix[(cell / n * Width) + (cell % n)] = (float)Entry(cell / n, cell % n, value => value);

        var pairs = new LargestEigenpairs(n);
        pairs.Start(matrix, n, Width);
        while (pairs.Values.Length < n)
            pairs.FindMoreValues();
        var found = pairs.Values.ToArray();
        var roots = found.Where(value => value > 0).Select(MathF.Sqrt).ToArray();
        pairs.Vectors(roots, factor, Width, precise: true);

        Assert.All(values.OrderDescending().Zip(found), pair => Assert.Equal(pair.First, pair.Second, 1e-5));
        for (var cell = 0; cell < n * n; cell++)
        {
            var rebuilt = 0.0;
            for (var k = 0; k < roots.Length; k++)
                rebuilt += factor[(cell / n * Width) + k] * factor[(cell % n * Width) + k];
            Assert.Equal(Entry(cell / n, cell % n, value => Math.Max(0, value)), rebuilt, 1e-4);
        }
        GC.KeepAlive(arena);

        double Reflection(int i, int j) => (i == j ? 1 : 0) - (2 * normal[i] * normal[j] / square);

        double Entry(int i, int j, Func<double, double> map) => Enumerable.Range(0, n).Sum(k => Reflection(i, k) * map(values[k]) * Reflection(j, k));
    }
}
