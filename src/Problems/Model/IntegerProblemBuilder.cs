namespace Quadrille.Problems;

/// <summary>
/// Builds a model that is 0-1 underneath: with spins, bounded integers, products in constraints, indicator constraints and SOS1 sets.
/// <see cref="Build"/> reformulates it exactly, and <see cref="Problem.Values"/> gives a solution in the variables that were added here.
/// </summary>
public sealed class IntegerProblemBuilder
{
    private readonly MixedModel _model = new();
    private readonly HashSet<string> _names = [];

    /// <summary>Whether the objective is minimised, which is the default, or maximised.</summary>
    public Sense Sense
    {
        get => _model.Sense;
        set => _model.Sense = value;
    }

    /// <summary>Adds a variable that is 0 or 1, and returns its index.</summary>
    /// <param name="name">A name that no other variable has.</param>
    public int AddBinary(string name) => Add(new Column(name) { IsBinary = true });

    /// <summary>Adds a variable that is -1 or 1, and returns its index.</summary>
    /// <param name="name">A name that no other variable has.</param>
    public int AddSpin(string name) => Add(Column.Spin(name));

    /// <summary>Adds an integer variable, and returns its index.</summary>
    /// <param name="name">A name that no other variable has.</param>
    /// <param name="lower">Its least value.</param>
    /// <param name="upper">Its greatest value.</param>
    public int AddInteger(string name, long lower, long upper) =>
        Add(new Column(name) { IsInteger = true, Lower = Limits.RequireCoefficient(lower), Upper = Limits.RequireCoefficient(upper) });

    /// <summary>Adds a constant to the objective.</summary>
    /// <param name="value">The constant.</param>
    public void AddConstant(double value) => _model.Constant = Decimals.Add(_model.Constant, Limits.RequireCoefficient(value));

    /// <summary>Adds coefficient * x_i to the objective.</summary>
    /// <param name="coefficient">The coefficient.</param>
    /// <param name="i">The variable's index.</param>
    public void AddTerm(double coefficient, int i) => _model.AddLinear(coefficient, Existing(i));

    /// <summary>Adds coefficient * x_i * x_j to the objective, which is a square if both are the same.</summary>
    /// <param name="coefficient">The coefficient of the product, with no hidden factor.</param>
    /// <param name="i">The first variable's index.</param>
    /// <param name="j">The second variable's index.</param>
    public void AddTerm(double coefficient, int i, int j) => _model.AddProduct(coefficient, Existing(i), Existing(j));

    /// <summary>Adds the constraint lower &lt;= the sum of the terms and the products &lt;= upper.</summary>
    /// <param name="terms">The coefficients and the indices of their variables.</param>
    /// <param name="lower">The least value of the sum.</param>
    /// <param name="upper">The greatest value of the sum.</param>
    /// <param name="name">The name, c1, c2 and so on by default.</param>
    /// <param name="products">The coefficients and the indices of their two variables.</param>
    /// <param name="onlyIf">A binary variable, and the value at which the constraint must hold.</param>
    public void AddConstraint(
        IEnumerable<(double Coefficient, int Variable)> terms,
        double lower = double.NegativeInfinity,
        double upper = double.PositiveInfinity,
        string? name = null,
        IEnumerable<(double Coefficient, int First, int Second)>? products = null,
        (int Variable, bool Value)? onlyIf = null)
    {
        ArgumentNullException.ThrowIfNull(terms);
        if (double.IsNaN(lower) || double.IsNaN(upper))
            throw new ArgumentException("A constraint's sides must be numbers.");
        var linear = terms.Select(term => (Limits.RequireCoefficient(term.Coefficient), Existing(term.Variable))).ToList();
        var row = new Row(name) { Lower = lower, Upper = upper, Condition = onlyIf is var (variable, value) ? (Existing(variable), value) : null };
        foreach (var (coefficient, first, second) in products ?? [])
            _model.AddProduct(coefficient, Existing(first), Existing(second), row);
        _model.AddRow(row);
        foreach (var (coefficient, j) in linear)
            _model.AddTerm(_model.Rows.Count - 1, coefficient, j);
    }

    /// <summary>Allows at most one of the variables not to be 0.</summary>
    /// <param name="variables">Their indices.</param>
    /// <param name="name">The name, sos1, sos2 and so on by default.</param>
    public void AddSos1(IEnumerable<int> variables, string? name = null) =>
        _model.Sets.Add(new Sos1(name ?? $"sos{_model.Sets.Count + 1}", [.. variables.Select(Existing)]));

    /// <summary>Makes the 0-1 problem. The builder can be used further.</summary>
    /// <exception cref="ArgumentException">That problem would pass a limit, or an indicator is not binary.</exception>
    public Problem Build() => _model.ToProblem();

    private int Add(Column column)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(column.Name, "name");
        Limits.Require(_model.Columns.Count < Limits.Variables, "variables", Limits.Variables);
        if (!_names.Add(column.Name))
            throw new ArgumentException($"Two variables are named '{column.Name}'.");
        _model.Columns.Add(column);
        return _model.Columns.Count - 1;
    }

    private int Existing(int variable)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)variable, (uint)_model.Columns.Count, nameof(variable));
        return variable;
    }
}
