namespace Quadrille.Problems.Reformulations;

/// <summary>Ising models. A spin s is the 0-1 variable x of the same name, with s = 2x - 1.</summary>
internal static class Spins
{
    /// <summary>Takes the terms of an unconstrained problem as fields and couplings of spins.</summary>
    public static Problem From(Problem terms)
    {
        var columns = new Column[terms.VariableCount];
        var couplings = new Entry[terms.Pairs.Count];
        for (var i = 0; i < columns.Length; i++)
        {
            columns[i] = Column.Spin(terms.VariableName(i));
            columns[i].Cost = terms.Linear[i];
            for (var k = terms.Pairs.Starts[i]; k < terms.Pairs.Starts[i + 1]; k++)
                couplings[k] = new Entry(i, terms.Pairs.Columns[k], terms.Pairs.Values[k]);
        }
        return Reformulation.Of(new UserModel(terms.Sense, terms.Constant, columns, couplings, [], SparseMatrix.FromEntries(0, []), []));
    }

    /// <summary>Whether the user stated the problem in spins alone, and without constraints.</summary>
    public static bool IsIsing(Problem problem) =>
        problem.Origin?.Model is { Rows: [], Sets: [] } model && Array.TrueForAll(model.Columns, column => column.IsSpin);

    /// <summary>The inverse of <see cref="From"/>, for any unconstrained problem.</summary>
    public static Problem TermsOf(Problem problem)
    {
        var builder = new ProblemBuilder { Sense = problem.Sense };
        for (var i = 0; i < problem.VariableCount; i++)
            builder.AddVariable(problem.VariableName(i));
        if (IsIsing(problem))
            AddOwnTerms(builder, problem.Origin!.Model);
        else
            AddSubstituted(builder, problem);
        return builder.Build();
    }

    private static void AddOwnTerms(ProblemBuilder builder, UserModel model)
    {
        builder.AddConstant(model.Constant);
        foreach (var (i, column) in model.Columns.Index())
            builder.AddTerm(column.Cost, i);
        foreach (var (i, j, coupling) in model.Products)
        {
            if (i == j)
                builder.AddConstant(coupling);
            else
                builder.AddTerm(coupling, i, j);
        }
    }

    private static void AddSubstituted(ProblemBuilder builder, Problem problem)
    {
        builder.AddConstant(problem.Constant);
        for (var i = 0; i < problem.VariableCount; i++)
        {
            builder.AddConstant(problem.Linear[i] / 2);
            builder.AddTerm(problem.Linear[i] / 2, i);
            for (var k = problem.Pairs.Starts[i]; k < problem.Pairs.Starts[i + 1]; k++)
            {
                var quarter = problem.Pairs.Values[k] / 4;
                builder.AddConstant(quarter);
                builder.AddTerm(quarter, i);
                builder.AddTerm(quarter, problem.Pairs.Columns[k]);
                builder.AddTerm(quarter, i, problem.Pairs.Columns[k]);
            }
        }
    }
}
