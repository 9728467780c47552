using System.Numerics;
using System.Runtime.CompilerServices;
using Quadrille.Problems.Generators;
using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Partitions;

/// <summary>
/// Dynamic programming over the sets of nodes (Jensen): the best partition of a set is a feasible cluster with its first node, and the
/// best partition of the rest. A node of the search branches only if it is interrupted, or if rounding leaves a gap.
/// </summary>
internal sealed class PartitionSolver(SolveMonitor monitor, ClusterModel model) : ReplayingNodeSolver
{
    private const double WorkPerSet = 4e-4;
    private const double WorkPerUpdate = 3e-6;
    private const int Samples = 1000;

    private readonly PairVariables _pairs = model.Pairs;
    private double _work;

    public override double? Work => _work;

    private int All => (1 << _pairs.Count) - 1;

    /// <summary>
    /// An update has each node in its cluster, in the rest or in neither, so a sample of such clusters shows how many are feasible.
    /// </summary>
    public static double WorkOf(ClusterModel model)
    {
        var n = model.Pairs.Count;
        var random = new SplitMix64(1);
        var feasible = Enumerable.Range(0, Samples)
            .Count(_ => model.Allows(Enumerable.Range(0, n).Sum(node => random.Below(3) == 0 ? 1 << node : 0)));
        return (WorkPerSet * (1 << n)) + (WorkPerUpdate * Math.Pow(3, n - 1) / 2 * feasible / Samples);
    }

    public override double Solve(int depth, Branches children)
    {
        var form = monitor.Form;
        var costs = ClusterCosts();
        var best = BestPartitions(costs);
        var bound = double.NegativeInfinity;
        if (!monitor.ShouldStop)
        {
            var ofSingletons = _pairs.MeansTogether ? 0 : CompensatedSum.Of(form.C);
            bound = ofSingletons + best[All] - (_pairs.Count * _pairs.Count * form.Rounding);
            if (bound <= monitor.Cutoff)
                monitor.Offer(model.PointOf(Clusters(costs, best)));
        }
        var free = Enumerable.Range(0, form.N).Where(j => _pairs.Ends[j] != 0).Except(Decisions.Select(decision => decision.Variable)).ToList();
        if (bound > monitor.Cutoff || (free.Count == 0 && double.IsFinite(bound)))
            return bound;
        var variable = free.Count > 0 ? free[0] : Decisions[0].Variable;
        children.Add(new Decision(variable, false), bound);
        children.Add(new Decision(variable, true), bound);
        return bound;
    }

    /// <summary>What each set costs as a cluster, beside leaving its nodes alone; infinity if it may not be one.</summary>
    [MethodImpl(Lanes.Hot)]
    private double[] ClusterCosts()
    {
        var costs = new double[All + 1];
        foreach (var (j, ends) in _pairs.Ends.Index().Where(pair => pair.Item != 0))
            costs[ends] = _pairs.MeansTogether ? monitor.Form.C[j] : -monitor.Form.C[j];
        for (var node = 1; node <= All; node <<= 1)
        {
            for (var set = node; set <= All; set = (set + 1) | node)
                costs[set] += costs[set ^ node];
        }
        for (var set = 1; set <= All && !monitor.ShouldStop; set++)
            costs[set] = AgreesWithPath(set) && model.Allows(set) ? costs[set] : double.PositiveInfinity;
        _work += WorkPerSet * All;
        return costs;
    }

    private bool AgreesWithPath(int cluster)
    {
        foreach (var decision in Decisions)
        {
            var ends = _pairs.Ends[decision.Variable];
            var isTogether = decision.Value == _pairs.MeansTogether;
            if ((cluster & ends) != 0 && (cluster & ends) == ends != isTogether)
                return false;
        }
        return true;
    }

    /// <summary>Sets are done by their first node, from the last down. Of those with node 0, only the whole is needed.</summary>
    [MethodImpl(Lanes.Hot)]
    private double[] BestPartitions(double[] costs)
    {
        var best = new double[All + 1];
        Array.Fill(best, double.PositiveInfinity, 1, All);
        for (var first = 1 << (_pairs.Count - 1); first > 0; first >>= 1)
        {
            var later = All & -(2 * first);
            for (var cluster = first; cluster <= All && !monitor.ShouldStop; cluster += 2 * first)
            {
                var cost = costs[cluster];
                var outside = later & ~cluster;
                if (double.IsInfinity(cost))
                    continue;
                best[cluster | outside] = double.MinNative(best[cluster | outside], cost + best[outside]);
                for (var rest = outside; rest != 0 && first > 1;)
                {
                    rest = (rest - 1) & outside;
                    best[cluster | rest] = double.MinNative(best[cluster | rest], cost + best[rest]);
                }
                _work += first > 1 ? WorkPerUpdate * (1 << BitOperations.PopCount((uint)outside)) : 0;
            }
        }
        return best;
    }

    private List<int> Clusters(double[] costs, double[] best)
    {
        var clusters = new List<int>();
        for (var set = All; set != 0; set &= ~clusters[^1])
        {
            var first = set & -set;
            var cluster = set;
            while (costs[cluster] + best[set & ~cluster] != best[set])
                cluster = (((cluster ^ first) - 1) & set & ~first) | first;
            clusters.Add(cluster);
        }
        return clusters;
    }
}
