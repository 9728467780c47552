using System.Numerics;
using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Engines.Partitions;

/// <summary>
/// A clique partitioning problem whose other rows each speak of one node's pairs, as a cluster's capacity does, so that a cluster is
/// feasible or not by itself. Every variable that is no pair's must be a linearized product of two of them, and have no cost.
/// </summary>
internal sealed class ClusterModel
{
    /// <summary>A table has an entry for each set of nodes.</summary>
    public const int MostNodes = 24;

    // For each variable, the pair variables whose product it is: itself, or two others.
    private readonly int[][] _factors;
    private readonly List<LocalRow>[] _rowsOf;

    private ClusterModel(PairVariables pairs, int[][] factors)
    {
        Pairs = pairs;
        _factors = factors;
        _rowsOf = [.. Enumerable.Range(0, pairs.Count).Select(_ => new List<LocalRow>())];
    }

    public PairVariables Pairs { get; }

    public static ClusterModel? Find(MinForm form)
    {
        var rows = form.Constraints.Rows;
        if (form.Structure is not Structure.General || form.PairCount > 0
            || form.N > MostNodes * MostNodes * MostNodes || form.Constraints.IsInteger.Contains(false))
            return null;
        var clauses = Array.ConvertAll(rows, Clause.Of);
        if (PairVariables.Find(form.N, clauses, MostNodes) is not { } pairs)
            return null;

        var ties = clauses.Where(clause => ProductTiedBy(clause, pairs) is not null)
            .ToLookup(clause => ProductTiedBy(clause, pairs)!.Value, clause => clause!);
        int[][] factors = [.. Enumerable.Range(0, form.N)
            .Select(j => pairs.Ends[j] != 0 ? [j] : ties[j].SelectMany(tie => tie.Variables).Except([j]).ToArray())];
        if (Enumerable.Range(0, form.N).Any(j => pairs.Ends[j] == 0 && (factors[j].Length != 2 || form.C[j] != 0)))
            return null;
        var model = new ClusterModel(pairs, factors);
        var others = rows.Where((_, r) => !pairs.IsTriangle(clauses[r]) && ProductTiedBy(clauses[r], pairs) is null);
        return others.All(row => AreProductsTight(row, pairs, ties) && model.TryAdd(row)) ? model : null;
    }

    /// <summary>Whether the rows of all its nodes hold.</summary>
    [MethodImpl(Lanes.Hot)]
    public bool Allows(int cluster)
    {
        var partners = Pairs.MeansTogether ? cluster : ~cluster;
        for (var nodes = cluster; nodes != 0; nodes &= nodes - 1)
        {
            foreach (var row in _rowsOf[BitOperations.TrailingZeroCount(nodes)])
            {
                var sum = 0L;
                foreach (var (others, coefficient) in row.Terms)
                    sum += coefficient & (((others & ~partners) - 1) >> 31);
                if (sum < row.Lower || sum > row.Upper)
                    return false;
            }
        }
        return true;
    }

    /// <summary>The variables at 1.</summary>
    public int[] PointOf(List<int> clusters) => [.. Enumerable.Range(0, _factors.Length).Where(j =>
        _factors[j].All(pair => clusters.Exists(cluster => (cluster & Pairs.Ends[pair]) == Pairs.Ends[pair]) == Pairs.MeansTogether))];

    /// <summary>The variable y of a row y &lt;= x, or x + x' - y &lt;= 1, on pair variables.</summary>
    private static int? ProductTiedBy(Clause? clause, PairVariables pairs) => clause switch
    {
        ([var product], [var factor]) when pairs.Ends[product] == 0 && pairs.Ends[factor] != 0 => product,
        ([var first, var second], [var product]) when pairs.Ends[product] == 0 && pairs.Ends[first] != 0 && pairs.Ends[second] != 0 => product,
        _ => null,
    };

    /// <summary>Whether no product's variable can help the row by being other than the product.</summary>
    private static bool AreProductsTight(Constraint row, PairVariables pairs, ILookup<int, Clause> ties) =>
        row.Variables.Zip(row.Coefficients).Where(term => pairs.Ends[term.First] == 0).All(term =>
        {
            var mayRise = ties[term.First].Where(tie => tie.Ones.Length == 1).DistinctBy(tie => tie.Zeros[0]).Count() < 2;
            var mayFall = !ties[term.First].Any(tie => tie.Ones.Length == 2);
            var (helpedByRise, helpedByFall) = term.Second > 0 ? (row.Lower, row.Upper) : (row.Upper, row.Lower);
            return !(mayRise && double.IsFinite(helpedByRise)) && !(mayFall && double.IsFinite(helpedByFall));
        });

    /// <summary>Returns false if the row's pairs have no node in common.</summary>
    private bool TryAdd(Constraint row)
    {
        var common = row.Variables.SelectMany(j => _factors[j]).Aggregate((1 << Pairs.Count) - 1, (nodes, pair) => nodes & Pairs.Ends[pair]);
        if (common == 0)
            return false;
        var node = BitOperations.TrailingZeroCount(common);
        var others = row.Variables.Select(j => _factors[j].Aggregate(0, (nodes, pair) => nodes | Pairs.Ends[pair]) & ~(1 << node));
        _rowsOf[node].Add(new LocalRow([.. others.Zip(row.Coefficients, (nodes, coefficient) => (nodes, (long)coefficient))], row.Lower, row.Upper));
        return true;
    }

    /// <summary>A row of one node. A term counts if that node's pairs with all of some others are at 1.</summary>
    private sealed record LocalRow((int Others, long Coefficient)[] Terms, double Lower, double Upper);
}
