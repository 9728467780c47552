using Quadrille.Problems.Generators;

namespace Quadrille.Tests.Fixtures;

public enum Data { Signed, NonNegative, Decimal, Real, Huge, Mixed }

public enum Shape { None, Cardinality, Knapsack, Assignment, Qap, General }

/// <summary>Small seeded problems of every shape and kind of data. Those of the general shape are often infeasible.</summary>
internal static class RandomProblems
{
    /// <summary>QUADRILLE_TEST_SCALE multiplies the number of seeds, for a longer hunt.</summary>
    public static IEnumerable<int> Seeds(int count) =>
        Enumerable.Range(1, count * (int.TryParse(Environment.GetEnvironmentVariable("QUADRILLE_TEST_SCALE"), out var scale) ? scale : 1));

    /// <summary>The seeds go through the shapes in turn.</summary>
    public static Problem Make(int seed, Data data, int size = 6) => Make(seed, data, (Shape)(seed % 6), size);

    public static Problem Make(int seed, Data data, Shape shape, int size)
    {
        var random = new SplitMix64(((ulong)seed * 1000) + ((ulong)data * 10) + (ulong)shape);
        var sense = data == Data.NonNegative ? Sense.Min : (Sense)random.Below(2);
        var side = Math.Max(1, (int)Math.Ceiling(Math.Sqrt(size)) - (random.Below(4) == 0 ? 1 : 0));
        if (shape == Shape.Qap)
            return new QapMatrices(side, Matrix(random, data, side), Matrix(random, data == Data.NonNegative ? data : Data.Signed, side)).ToProblem(sense);

        var n = shape == Shape.Assignment ? side * side : random.Between(Math.Max(1, size / 2), size);
        var builder = new ProblemBuilder { Sense = sense };
        builder.AddVariables(n);
        builder.AddConstant(random.Below(2) * Coefficient(random, data));
        var density = 0.2 + (0.6 * random.Unit());
        for (var i = 0; i < n; i++)
        {
            builder.AddTerm(Coefficient(random, data) * (data == Data.NonNegative ? -2 : 1), i);
            foreach (var j in Enumerable.Range(0, n).Where(j => j != i && random.Unit() < density))
                builder.AddTerm(Coefficient(random, data), i, j);
        }
        AddConstraints(builder, random, data, shape, side);
        return builder.Build();
    }

    /// <summary>Points on a grid or a ring have mirrors, and flows that depend on a few kinds of facility have twins.</summary>
    public static Problem SymmetricQap(int seed, int n)
    {
        var random = new SplitMix64((ulong)seed);
        var kinds = Enumerable.Range(0, n).Select(_ => random.Below(3)).ToArray();
        var flows = Enumerable.Range(0, 9).Select(_ => (double)random.Between(-2, 6)).ToArray();
        var order = Enumerable.Range(0, n).ToArray();
        random.Shuffle(order.AsSpan());
        var a = Square((i, j) => seed % 4 == 0 ? Shaped(seed / 4 % 3, order[i], order[j]) % 3 : flows[(3 * kinds[i]) + kinds[j]]);
        var b = Square((i, j) => Shaped(seed % 3, i, j));
        return (seed % 2 == 0 ? new QapMatrices(n, a, b) : new QapMatrices(n, b, a)).ToProblem((Sense)random.Below(2));

        double[] Square(Func<int, int, double> entry) => [.. Enumerable.Range(0, n * n).Select(cell => entry(cell / n, cell % n))];

        double Shaped(int shape, int i, int j) => shape switch
        {
            0 => Math.Abs((i / 2) - (j / 2)) + Math.Abs((i % 2) - (j % 2)),
            1 => Math.Min((i - j + n) % n, (j - i + n) % n),
            _ => (i - j + n) % n,
        };
    }

    private static void AddConstraints(ProblemBuilder builder, SplitMix64 random, Data data, Shape shape, int side)
    {
        var n = builder.VariableCount;
        var all = Enumerable.Range(0, n).ToArray();
        random.Shuffle(all.AsSpan());
        var unit = data == Data.Decimal ? 0.1 : 1;
        switch (shape)
        {
            case Shape.Cardinality:
                var fewest = random.Between(0, n);
                builder.AddConstraint(all.Select(j => (1.0, j)), fewest, fewest + (random.Below(2) * random.Below(3)));
                break;
            case Shape.Knapsack:
                builder.AddConstraint(all.Select(j => (Decimals.Multiply(unit, random.Below(12)), j)), upper: Decimals.Multiply(unit, random.Below(5 * n)));
                break;
            case Shape.Assignment:
                foreach (var line in Enumerable.Range(0, side))
                {
                    builder.AddConstraint(all.Where((_, cell) => cell / side == line).Select(j => (1.0, j)), 1, 1);
                    builder.AddConstraint(all.Where((_, cell) => cell % side == line).Select(j => (1.0, j)), 1, 1);
                }
                break;
            case Shape.General:
                for (var rows = random.Between(1, 3); rows > 0; rows--)
                {
                    var (middle, kind) = (Decimals.Multiply(unit, random.Between(-2, n)), random.Below(4));
                    builder.AddConstraint(
                        all.Select(j => (Decimals.Multiply(unit, random.Between(-3, 5)), j)),
                        kind == 0 ? double.NegativeInfinity : middle,
                        kind == 1 ? double.PositiveInfinity : kind == 2 ? middle : Decimals.Add(middle, 2));
                }
                break;
        }
    }

    private static double[] Matrix(SplitMix64 random, Data data, int n)
    {
        var matrix = Enumerable.Range(0, n * n).Select(_ => random.Below(4) == 0 ? 0 : Coefficient(random, data)).ToArray();
        return random.Below(2) == 0 ? matrix : [.. matrix.Select((_, cell) => matrix[Math.Min(cell, (cell % n * n) + (cell / n))])];
    }

    public static double Coefficient(SplitMix64 random, Data data) => data switch
    {
        Data.Signed => random.Between(-20, 20),
        Data.NonNegative => random.Between(0, 20),
        Data.Decimal => random.Between(-2000, 2000) / 100.0,
        Data.Real => (random.Unit() - 0.5) * 0.01,
        Data.Huge => (random.Between(-3, 3) * 1e7) + random.Between(-3, 3),
        _ => random.Below(3) == 0 ? random.Between(-1, 3) * Math.Pow(10, random.Between(6, 10)) : random.Between(-5, 5),
    };
}
