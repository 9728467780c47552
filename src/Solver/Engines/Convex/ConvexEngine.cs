using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Convex;

/// <summary>A dense objective under a few rows, by the <see cref="ConvexSolver"/>.</summary>
internal sealed class ConvexEngine : TreeEngine
{
    private const int MaxVariables = 400;
    private const int MostRows = 30;

    /// <summary>A covariance or a sum of squares has at least this share of all products.</summary>
    private const double DenseShare = 0.4;

    /// <summary>A form of low rank misses being convex by up to this share of its diagonal, once its digits are cut.</summary>
    private const double WritersRounding = 1e-5;

    public override string Name => "convex";

    public override Fit Judge(MinForm form)
    {
        if (form.Structure is Structure.Assignment || form.N > MaxVariables || form.Constraints.Rows.Length > MostRows || form.Degree < DenseShare * form.N)
            return Fit.None;
        // The products of a convex form have both signs, unless it is all but one square, and measured data is seldom integer.
        var values = form.Pairs.Values;
        if (form.HasIntegerData || !Array.Exists(values, value => value > 0) || !Array.Exists(values, value => value < 0))
            return Fit.None;
        return IsConvexWithoutCosts(form) ? Fit.Good : Fit.Fair;
    }

    public override double StartUp(MinForm form) => DiagonalSearch.TypicalWork(form.N);

    protected override Func<NodeSolver> Prepare(SolveMonitor monitor)
    {
        var relaxation = new Relaxation(monitor.Form);
        new DiagonalSearch(relaxation).Improve(monitor);
        return () => new ConvexSolver(monitor, relaxation);
    }

    /// <summary>Whether it is a convex form alone, as a variance is, whose diagonal has become c. Beside linear costs, cuts gain more.</summary>
    private static unsafe bool IsConvexWithoutCosts(MinForm form)
    {
        var cholesky = new Cholesky(form.N);
        for (var i = 0; i < form.N; i++)
        {
            for (var k = form.Pairs.Starts[i]; k < form.Pairs.Starts[i + 1]; k++)
                cholesky.Matrix[(i * cholesky.Width) + form.Pairs.Columns[k]] = form.Pairs.Values[k] / 2;
            cholesky.Matrix[(i * cholesky.Width) + i] = form.C[i];
        }
        return cholesky.Factor(form.N, WritersRounding * form.C.Max());
    }
}
