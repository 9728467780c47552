using Quadrille.Solver;

namespace Quadrille.Tests.Solver.Auto;

/// <summary>Models of the kinds that users write, beside the public instances.</summary>
public sealed class ModelTests
{
    [Theory]
    [InlineData("placement.lp", "group-ascent")]
    [InlineData("independent-set-as-qubo.lp", "clique-cover")]
    [InlineData("knapsack-as-qubo.lp", "knapsack-planes")]
    [InlineData("partition-numbers.lp", "enumeration")]
    [InlineData("segmentation.lp.gz", "reductions")]
    [InlineData("spare-sites.lp", "gilmore-lawler")]
    public void A_hidden_structure_reaches_its_engine(string file, string algorithm)
    {
        var known = Repository.Table(Repository.Instance("../models/expected.tsv")).Single(row => row[0] == file);
        var result = QuadraticSolver.Solve(ProblemFile.Read(Repository.Instance($"../models/{file}")), new SolveSettings { TimeLimit = TimeSpan.FromMinutes(1) });
        Assert.Equal((SolveStatus.Optimal, Repository.Number(known[2]), algorithm), (result.Status, result.Objective, result.Algorithm));
    }
}
