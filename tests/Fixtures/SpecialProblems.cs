using Quadrille.Problems.Generators;

namespace Quadrille.Tests.Fixtures;

public enum Special { Path, ConflictsWithPairs, Variance, Strip }

/// <summary>Small seeded problems of the kinds that have an engine to themselves, with every kind of <see cref="Data"/>.</summary>
internal static class SpecialProblems
{
    public static Problem Make(Special kind, int seed, Data data)
    {
        var random = new SplitMix64(((ulong)seed * 100) + (ulong)data);
        return kind switch
        {
            Special.Path => Path(random, data),
            Special.ConflictsWithPairs => ConflictsWithPairs(random, data),
            Special.Variance => Variance(random, data),
            _ => Strip(random, data, random.Between(1, 3), 4),
        };
    }

    /// <summary>A grid with some diagonals, in a random order of the variables.</summary>
    public static Problem Strip(SplitMix64 random, Data data, int rows, int columns)
    {
        var builder = Start(random, data, rows * columns, density: 0);
        var at = Enumerable.Range(0, rows * columns).ToArray();
        random.Shuffle(at.AsSpan());
        for (var cell = 0; cell < at.Length; cell++)
        {
            foreach (var other in new[] { cell + 1, cell + columns, random.Below(4) == 0 ? cell + columns + 1 : at.Length })
            {
                if (other < at.Length)
                    builder.AddTerm(RandomProblems.Coefficient(random, data), at[cell], at[other]);
            }
        }
        return builder.Build();
    }

    /// <summary>A max-cut with weights of 1 and -1, whose edges join nodes at most <paramref name="band"/> apart.</summary>
    public static Problem BandedCut(SplitMix64 random, int n, int band, int degree)
    {
        var builder = new ProblemBuilder { Sense = Sense.Max };
        builder.AddVariables(n);
        for (var i = 0; i < n; i++)
        {
            for (var j = Math.Max(0, i - band); j < i; j++)
            {
                var weight = random.Below(2 * band) < degree ? (2 * random.Below(2)) - 1 : 0;
                builder.AddTerm(weight, i);
                builder.AddTerm(weight, j);
                builder.AddTerm(-2 * weight, i, j);
            }
        }
        return builder.Build();
    }

    /// <summary>
    /// Clusters of five nodes, with a limit on each node's partners and on the weight among them. The last row may speak of two nodes.
    /// </summary>
    public static Problem Clusters(SplitMix64 random, Data data, bool isLocal)
    {
        const int Nodes = 5;
        var builder = new IntegerProblemBuilder { Sense = (Sense)random.Below(2) };
        var all = Enumerable.Range(0, Nodes).ToList();
        var pair = new int[Nodes, Nodes];
        var ends = (from i in all from j in all where i < j select (i, j)).ToArray();
        random.Shuffle(ends.AsSpan());
        foreach (var (i, j) in ends)
            builder.AddTerm(RandomProblems.Coefficient(random, data), pair[i, j] = pair[j, i] = builder.AddBinary($"x{i}{j}"));
        var meansTogether = random.Below(2) == 0;
        foreach (var (i, j, k) in from side in ends from k in all.Except([side.i, side.j]) select (side.i, side.j, k))
            builder.AddConstraint([(1, pair[i, k]), (1, pair[j, k]), (-1, pair[i, j])],
                meansTogether ? double.NegativeInfinity : 0, meansTogether ? 1 : double.PositiveInfinity);
        foreach (var node in all.Where(_ => random.Below(2) == 0))
        {
            var own = all.Except([node]).Select(other => pair[node, other]).ToList();
            var products = own.Zip(own.Skip(1), (first, second) => ((double)random.Between(-3, 3), first, second)).ToList();
            builder.AddConstraint([.. own.Select(variable => ((double)random.Between(1, 4), variable))],
                random.Below(2) * 2, random.Between(3, 9), products: products);
        }
        builder.AddConstraint([(1, pair[0, 1]), (2, isLocal ? pair[0, 3] : pair[2, 3])], upper: 2);
        return builder.Build();
    }

    /// <summary>Arcs lead to higher nodes, some of them in parallel. The sink may be out of reach, or have arcs of its own.</summary>
    private static Problem Path(SplitMix64 random, Data data)
    {
        const int Nodes = 7;
        var tails = Enumerable.Range(0, 12).Select(_ => random.Below(Nodes - 1)).ToArray();
        var heads = Array.ConvertAll(tails, tail => Math.Min(Nodes - 1, tail + random.Between(1, 2)));
        var builder = Start(random, data, tails.Length, density: 0.6);
        var sink = Nodes - 1 - random.Below(2);
        for (var node = 0; node < Nodes; node++)
        {
            var supply = node == 0 ? 1 : node == sink ? -1 : 0;
            builder.AddConstraint(tails.Select((tail, arc) => ((tail == node ? 1.0 : 0) - (heads[arc] == node ? 1 : 0), arc)), supply, supply);
        }
        return builder.Build();
    }

    private static Problem ConflictsWithPairs(SplitMix64 random, Data data)
    {
        const int Size = 11;
        var builder = Start(random, data, Size, density: 0.7);
        for (var rows = random.Between(2, 20); rows > 0; rows--)
            builder.AddConstraint(Enumerable.Range(0, 3).Select(_ => random.Below(Size)).Distinct().Select(i => (1.0, i)), upper: 1);
        return builder.Build();
    }

    /// <summary>A few squares with their digits cut, so that it is convex only nearly. Half have linear costs, and the rest an optimum near 0.</summary>
    private static Problem Variance(SplitMix64 random, Data data)
    {
        const int Size = 11;
        var builder = new ProblemBuilder();
        builder.AddVariables(Size);
        for (var squares = random.Between(1, 6); squares > 0; squares--)
        {
            var factor = Enumerable.Range(0, Size).Select(_ => (random.Unit() - 0.5) * Math.Pow(10, -random.Below(3))).ToArray();
            for (var cell = 0; cell < Size * Size; cell++)
                builder.AddTerm(Math.Round(factor[cell / Size] * factor[cell % Size], 9), cell / Size, cell % Size);
        }
        for (var i = random.Below(2) * Size; i < Size; i++)
            builder.AddTerm(RandomProblems.Coefficient(random, data) / 16, i);
        for (var rows = random.Below(3); rows > 0; rows--)
            builder.AddConstraint(Enumerable.Range(0, Size).Select(i => ((double)random.Below(1000), i)), random.Below(2) * 900, 3000.5);
        return builder.Build();
    }

    private static ProblemBuilder Start(SplitMix64 random, Data data, int n, double density)
    {
        var builder = new ProblemBuilder { Sense = (Sense)random.Below(2) };
        builder.AddVariables(n);
        for (var i = 0; i < n; i++)
        {
            builder.AddTerm(RandomProblems.Coefficient(random, data), i);
            foreach (var j in Enumerable.Range(0, i).Where(_ => random.Unit() < density))
                builder.AddTerm(RandomProblems.Coefficient(random, data), i, j);
        }
        return builder;
    }
}
