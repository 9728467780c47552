using System.Text;
using Quadrille.Problems.Formats;

namespace Quadrille.Problems.Generators;

internal enum Family { Qap, Qkp, Qubo, Maxcut, KCluster }

/// <summary>
/// A seeded random instance. It is written as text in its family's own format and read back like any file,
/// so a sweep's <c>generate</c> entry and the file from <c>quadrille generate</c> are the same instance.
/// </summary>
/// <param name="Family">The kind of problem.</param>
/// <param name="N">The facilities, items, variables or nodes.</param>
/// <param name="Seed">The seed.</param>
/// <param name="Density">The chance that a pair has a coefficient; the family's default if null.</param>
/// <param name="K">The size of a k-cluster; half of N if null.</param>
internal sealed record Generator(Family Family, int N, int Seed, double? Density = null, int? K = null)
{
    public const int MaxSize = 5000;

    public FileFormat Format => Family switch
    {
        Family.Qap => FileFormat.Qaplib,
        Family.Qkp => FileFormat.Qkp,
        Family.Qubo => FileFormat.Biqmac,
        Family.Maxcut => FileFormat.Maxcut,
        _ => FileFormat.Lp,
    };

    public string Name => Family == Family.KCluster
        ? FormattableString.Invariant($"k-cluster-n{N}-k{ClusterSize}-d{Chance}-s{Seed}")
        : FormattableString.Invariant($"{Family.ToString().ToLowerInvariant()}-n{N}-d{Chance}-s{Seed}");

    /// <summary>What is wrong with the parameters, or null.</summary>
    public string? Mistake => this switch
    {
        { Family: Family.Qap, N: > Limits.AssignmentSize } => $"n must be at most {Limits.AssignmentSize} for a QAP.",
        { Family: not Family.KCluster, K: not null } => "k applies only to the family k-cluster.",
        _ when K > N => $"k is {K}, and must be at most n, which is {N}.",
        _ => null,
    };

    private double Chance => Density ?? (Family == Family.Qap ? 1 : 0.5);

    private int ClusterSize => K ?? N / 2;

    public Instance Generate() => ProblemFile.Parse(SourceText.FromString(Name, Text()), Format)[0];

    public string Text()
    {
        var random = new SplitMix64((ulong)Seed);
        var lines = Family switch
        {
            Family.Qap => Qap(random),
            Family.Qkp => Qkp(random),
            Family.Qubo => EdgeList([.. Enumerable.Range(1, N).Select(i => (i, i, random.Between(-100, 100))), .. Pairs(random, -50, 50)]),
            Family.Maxcut => EdgeList(Pairs(random, 1, 1)),
            _ => KCluster(random),
        };
        return new StringBuilder().AppendJoin('\n', lines).Append('\n').ToString();
    }

    /// <summary>Symmetric flows and distances from 1 to 99, as in Taillard's uniform instances. The density thins the flows.</summary>
    private IEnumerable<string> Qap(SplitMix64 random)
    {
        yield return Join([N]);
        foreach (var matrix in new[] { Matrix(Pairs(random, 1, 99)), Matrix((this with { Density = 1 }).Pairs(random, 1, 99)) })
        {
            yield return "";
            foreach (var row in matrix)
                yield return Join(row);
        }
    }

    /// <summary>Gallo, Hammer and Simeone's scheme: profits to 100, weights to 50, and a capacity between 50 and the total weight.</summary>
    private IEnumerable<string> Qkp(SplitMix64 random)
    {
        var profits = Enumerable.Range(0, N).Select(_ => random.Unit() < Chance ? random.Between(1, 100) : 0).ToArray();
        var pairs = Matrix(Pairs(random, 1, 100));
        var weights = Enumerable.Range(0, N).Select(_ => random.Between(1, 50)).ToArray();
        var capacity = random.Between(Math.Min(50, weights.Sum()), weights.Sum());
        return [Name, Join([N]), Join(profits), .. pairs.Select((row, i) => Join(row[(i + 1)..])), "0", Join([capacity]), Join(weights)];
    }

    /// <summary>The densest subgraph on k nodes of an unweighted random graph.</summary>
    private IEnumerable<string> KCluster(SplitMix64 random)
    {
        var variables = Enumerable.Range(0, N).Select(Problem.DefaultName).ToArray();
        var edges = Pairs(random, 1, 1).Select(edge => $"2 {variables[edge.I - 1]} * {variables[edge.J - 1]}");
        return
        [
            "Maximize", " edges:", .. Sum(variables.Select(name => "0 " + name)), " + [", .. Sum(edges), " ] / 2",
            "Subject To", " size:", .. Sum(variables), " = " + Join([ClusterSize]),
            "Binaries", .. variables.Chunk(10).Select(names => " " + string.Join(' ', names)), "End",
        ];

        static IEnumerable<string> Sum(IEnumerable<string> terms) => terms.Chunk(8).Select(line => " + " + string.Join(" + ", line));
    }

    private IEnumerable<string> EdgeList(List<(int I, int J, int Value)> entries) =>
        entries.Select(entry => Join([entry.I, entry.J, entry.Value])).Prepend(Join([N, entries.Count]));

    private List<(int I, int J, int Value)> Pairs(SplitMix64 random, int min, int max)
    {
        var pairs = new List<(int, int, int)>();
        for (var i = 1; i <= N; i++)
        {
            for (var j = i + 1; j <= N; j++)
            {
                if (random.Unit() < Chance)
                    pairs.Add((i, j, random.Between(min, max)));
            }
        }
        return pairs;
    }

    private int[][] Matrix(List<(int I, int J, int Value)> pairs)
    {
        var matrix = Enumerable.Range(0, N).Select(_ => new int[N]).ToArray();
        foreach (var (i, j, value) in pairs)
            matrix[i - 1][j - 1] = matrix[j - 1][i - 1] = value;
        return matrix;
    }

    private static string Join(int[] numbers) => string.Join(' ', numbers.Select(number => Numbers.Format(number)));
}
