using Quadrille.Problems.Generators;
using Quadrille.Solver.Engines.Semidefinite;
using Quadrille.Solver.Form;

namespace Quadrille.Tests.Solver.Auto;

/// <summary>Problems that enumeration can reach end at the semidefinite root, so what its nodes do is tested by itself.</summary>
public sealed class SpinTieTests
{
    private const int Rank = 16;

    [Fact]
    public void A_node_has_the_values_of_the_points_that_keep_its_ties()
    {
        foreach (var seed in RandomProblems.Seeds(60))
        {
            var random = new SplitMix64((ulong)seed);
            var form = new MinForm(RandomProblems.Make(seed, Data.Signed, Shape.None, 10));
            var problem = new SpinProblem(form, []);
            var ties = Enumerable.Range(0, 4).Select(_ => new Tie(random.Below(problem.Size), random.Between(1, form.N), random.Below(2) == 0)).ToArray();
            var contraction = new Contraction(problem, Rank);
            var (root, child, node) = (Root(problem), new SpinNode(problem, Rank), new SpinNode(problem, Rank));
            root.Forced.AddRange(ties[..2]);
            var exists = contraction.Derive(root, child, ties[2])
                && contraction.Derive(child, node, Tie.From(ties[3].ToDecision(problem.Size), problem.Size));

            var kept = Enumeration.Subsets(form.N).Where(ones => ties.All(tie => Holds(tie, ones))).Select(ones => form.Evaluate(ones)!.Value).Order().ToList();
            Assert.Equal(kept.Count > 0, exists);
            if (!exists)
                continue;
            var local = new NodeProblem(problem);
            local.Load(node);
            var values = Enumeration.Subsets(node.Size - 1).Select(ones => Math.Round(local.Constant + (Value(local, ones) / problem.Scale), 6));
            Assert.Equal(kept, values.Order());
        }
    }

    [Fact]
    public void No_point_that_parts_two_spins_lies_below_the_loss_of_their_tie()
    {
        var useful = 0;
        foreach (var seed in RandomProblems.Seeds(20))
        {
            var problem = new SpinProblem(new MinForm(RandomProblems.Make(seed, (Data)(seed % 6), Shape.None, 9)), []);
            var (node, local, certificate) = (Root(problem), new NodeProblem(problem), new Certificate(problem.Size));
            local.Load(node);
            var lagrangian = new Lagrangian<Rank16>(problem, local);
            lagrangian.Load(node);
            lagrangian.Round(100);
            certificate.Load(local, node, lagrangian.Diagonal);
            var bound = certificate.Ceiling - 0.5;
            Assert.True(certificate.Proves(bound));
            certificate.Invert();
            foreach (var tie in from q in Enumerable.Range(0, node.Size) from p in Enumerable.Range(0, q) select new Tie(p, q, node.Product<Rank16>(p, q) < 0))
            {
                var loss = certificate.Loss(tie.First, tie.Second, tie.AreOpposite);
                Assert.True(Enumeration.Subsets(node.Size - 1).Where(ones => !Holds(tie, ones)).Min(ones => Value(local, ones)) >= bound + loss, $"seed {seed}");
                useful += loss > 1 ? 1 : 0;
            }
        }
        Assert.True(useful > 20);
    }

    private static bool Holds(Tie tie, int[] ones) => (ones.Contains(tie.First - 1) != ones.Contains(tie.Second - 1)) == tie.AreOpposite;

    private static double Value(NodeProblem local, int[] ones) => Enumerable.Range(0, local.Size * local.Size)
        .Sum(cell => ones.Contains((cell / local.Size) - 1) == ones.Contains((cell % local.Size) - 1) ? local.C[cell] : -local.C[cell]);

    private static SpinNode Root(SpinProblem problem)
    {
        var root = new SpinNode(problem, Rank) { Size = problem.Size, IsCold = true };
        for (var p = 0; p < root.Size; p++)
            (root.Spins[p], root.Places[p]) = (p, 2 * p);
        return root;
    }
}
