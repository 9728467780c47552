namespace Quadrille.Solver.Backends;

/// <summary>A model that is too large to build, or whose numbers a back end cannot hold.</summary>
internal sealed class ModelTooLargeException(string message) : Exception(message);

/// <summary>A variable with finite bounds. Only the binary ones must be integer.</summary>
internal readonly record struct Column(double Lower, double Upper, double Cost, bool IsBinary);

/// <summary>
/// A mixed 0-1 linear program to minimise, in a form that every back end takes. Its first columns are the problem's variables.
/// Each back end gets the problem's constraints in a form that it can be trusted with, and then the model's own rows.
/// </summary>
internal sealed class LinearModel
{
    public const long MaxNonZeros = 50_000_000;

    private readonly ConstraintSet _constraints;

    private LinearModel(ConstraintSet constraints, int variables, double scale)
    {
        _constraints = constraints;
        Variables = variables;
        Scale = scale;
    }

    /// <summary>The number of the problem's own variables.</summary>
    public int Variables { get; }

    /// <summary>The objective is that of the <see cref="MinForm"/> times this.</summary>
    public double Scale { get; }

    public List<Column> Columns { get; } = [];

    /// <summary>The rows beyond the problem's constraints.</summary>
    public List<Constraint> Rows { get; } = [];

    /// <summary>The feasible set X, with no objective.</summary>
    public static LinearModel Over(MinForm form, double scale = 1)
    {
        var model = new LinearModel(form.Constraints, form.N, scale);
        model.Columns.AddRange(Enumerable.Repeat(new Column(0, 1, 0, IsBinary: true), form.N));
        return model;
    }

    /// <summary>The power of two that brings numbers of the given size to where the back ends' absolute tolerances suit them.</summary>
    public static double ScaleFor(double size, bool isExact) => size == 0 || (isExact && size < 1 << 21) ? 1 : Math.ScaleB(1, 20 - Math.ILogB(size));

    public static void RequireSize(long nonZeros)
    {
        if (nonZeros > MaxNonZeros)
            throw new ModelTooLargeException(FormattableString.Invariant($"the linear model would have about {nonZeros:N0} non-zeros, and the limit is {MaxNonZeros:N0}."));
    }

    /// <summary>
    /// The problem's variables and the rows that hold only those, with no objective. A linearization's other rows can always
    /// be met, so this is where a claim of infeasibility is confirmed, away from the objective's large numbers.
    /// </summary>
    public LinearModel WithoutObjective()
    {
        var model = new LinearModel(_constraints, Variables, 1);
        model.Columns.AddRange(Columns.Take(Variables).Select(column => column with { Cost = 0 }));
        model.Rows.AddRange(Rows.Where(row => row.Variables is [] || row.Variables[^1] < Variables));
        return model;
    }

    /// <summary>The least total by which a point of the unit cube misses the problem's constraints.</summary>
    public LinearModel Elastic()
    {
        var model = new LinearModel(new ConstraintSet([]), Variables, 1);
        model.Columns.AddRange(Columns.Take(Variables).Select(column => column with { Cost = 0 }));
        foreach (var row in _constraints.ForLp)
        {
            var farthest = (2 * row.Coefficients.Sum(Math.Abs)) + 2;
            var shortfall = model.AddContinuous(0, farthest, 1);
            var excess = model.AddContinuous(0, farthest, 1);
            model.AddRow([.. row.Variables, shortfall, excess], [.. row.Coefficients, 1, -1], row.Lower, row.Upper);
        }
        return model;
    }

    public List<Constraint> RowsForLp() => [.. _constraints.ForLp, .. Rows];

    /// <summary>A back end that works in integers takes integer rows of any size as they are.</summary>
    public List<Constraint> RowsForMip(bool isInIntegers = false) => [.. _constraints.ForMip(isInIntegers), .. Rows];

    public int AddContinuous(double lower, double upper, double cost)
    {
        Columns.Add(new Column(lower, upper, cost, IsBinary: false));
        return Columns.Count - 1;
    }

    public void SetCost(int column, double cost) => Columns[column] = Columns[column] with { Cost = cost };

    public void SetBounds(int column, double lower, double upper) => Columns[column] = Columns[column] with { Lower = lower, Upper = upper };

    /// <summary>Adds a row from terms in any order.</summary>
    public void AddRow(int[] columns, double[] coefficients, double lower, double upper = double.PositiveInfinity)
    {
        var count = SparseMatrix.SortAndMerge(columns, coefficients);
        Array.Resize(ref columns, count);
        Array.Resize(ref coefficients, count);
        Rows.Add(new Constraint("", columns, coefficients, lower, upper));
    }

    /// <summary>Cuts off one 0-1 point and no other: some variable must differ from it.</summary>
    public void Exclude(int[] ones)
    {
        var coefficients = Enumerable.Repeat(1.0, Variables).ToArray();
        foreach (var one in ones)
            coefficients[one] = -1;
        AddRow([.. Enumerable.Range(0, Variables)], coefficients, 1 - ones.Length);
    }

    /// <summary>The problem's variables that are at 1 in a back end's solution.</summary>
    public int[] Ones(Func<int, double> valueOf) => [.. Enumerable.Range(0, Variables).Where(j => valueOf(j) > 0.5)];
}
