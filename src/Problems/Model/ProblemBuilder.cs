using System.Runtime.InteropServices;

namespace Quadrille.Problems;

/// <summary>Builds a <see cref="Problem"/> term by term. Terms on the same variables add up.</summary>
public sealed class ProblemBuilder
{
    private readonly List<Entry> _pairs = [];
    private readonly List<Entry> _linear = [];
    private readonly List<Constraint> _constraints = [];
    private List<string>? _names;
    private double _constant;
    private long _nonZeros;

    /// <summary>Whether the objective is minimised, which is the default, or maximised.</summary>
    public Sense Sense { get; set; }

    /// <summary>The number of variables so far.</summary>
    public int VariableCount { get; private set; }

    /// <summary>Adds a 0-1 variable, and returns its index.</summary>
    /// <param name="name">A name that no other variable has.</param>
    public int AddVariable(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        Limits.Require(VariableCount < Limits.Variables, "variables", Limits.Variables);
        _names ??= [.. Enumerable.Range(0, VariableCount).Select(Problem.DefaultName)];
        _names.Add(name);
        return VariableCount++;
    }

    /// <summary>Adds 0-1 variables named x1, x2 and so on by their position, and returns the index of the first.</summary>
    /// <param name="count">How many.</param>
    public int AddVariables(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        Limits.Require(count <= Limits.Variables - VariableCount, "variables", Limits.Variables);
        _names?.AddRange(Enumerable.Range(VariableCount, count).Select(Problem.DefaultName));
        VariableCount += count;
        return VariableCount - count;
    }

    /// <summary>Adds a constant to the objective.</summary>
    /// <param name="value">The constant.</param>
    public void AddConstant(double value) => _constant = Limits.RequireCoefficient(Decimals.Add(_constant, Limits.RequireCoefficient(value)));

    /// <summary>Adds coefficient * x_i to the objective.</summary>
    /// <param name="coefficient">The coefficient.</param>
    /// <param name="i">The variable's index.</param>
    public void AddTerm(double coefficient, int i) => AddTerm(coefficient, i, i);

    /// <summary>Adds coefficient * x_i * x_j to the objective.</summary>
    /// <param name="coefficient">The coefficient of the product, with no hidden factor.</param>
    /// <param name="i">The first variable's index.</param>
    /// <param name="j">The second variable's index.</param>
    public void AddTerm(double coefficient, int i, int j)
    {
        var entry = new Entry(Existing(i), Existing(j), Limits.RequireCoefficient(coefficient));
        if (coefficient == 0)
            return;
        if (i != j)
            Limits.Require(++_nonZeros <= Limits.NonZeros, "non-zeros", Limits.NonZeros);
        (i == j ? _linear : _pairs).Add(entry);
    }

    /// <summary>Adds the constraint lower &lt;= the sum of the terms &lt;= upper.</summary>
    /// <param name="terms">The coefficients and the indices of their variables.</param>
    /// <param name="lower">The least value of the sum.</param>
    /// <param name="upper">The greatest value of the sum.</param>
    /// <param name="name">The name, c1, c2 and so on by default.</param>
    public void AddConstraint(
        IEnumerable<(double Coefficient, int Variable)> terms, double lower = double.NegativeInfinity, double upper = double.PositiveInfinity, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(terms);
        var list = terms as List<(double Coefficient, int Variable)> ?? [.. terms];
        Limits.Require(_constraints.Count < Limits.Constraints, "constraints", Limits.Constraints);
        Limits.Require((_nonZeros += list.Count) <= Limits.NonZeros, "non-zeros", Limits.NonZeros);
        var variables = new int[list.Count];
        var coefficients = new double[list.Count];
        for (var k = 0; k < list.Count; k++)
            (coefficients[k], variables[k]) = (Limits.RequireCoefficient(list[k].Coefficient), Existing(list[k].Variable));
        var count = SparseMatrix.SortAndMerge(variables, coefficients);
        Array.Resize(ref variables, count);
        Array.Resize(ref coefficients, count);
        RequireCoefficients(coefficients);
        _constraints.Add(new Constraint(
            name ?? $"c{_constraints.Count + 1}", variables, coefficients,
            double.IsNegativeInfinity(lower) ? lower : Limits.RequireCoefficient(lower),
            double.IsPositiveInfinity(upper) ? upper : Limits.RequireCoefficient(upper)));
    }

    /// <summary>Makes the problem. The builder can be used further.</summary>
    public Problem Build()
    {
        var linear = new double[VariableCount];
        foreach (var entry in _linear)
            linear[entry.Row] = Limits.RequireCoefficient(Decimals.Add(linear[entry.Row], entry.Value));
        var pairs = SparseMatrix.FromEntries(VariableCount, CollectionsMarshal.AsSpan(_pairs));
        RequireCoefficients(pairs.Values);
        return new Problem(Sense, _constant, linear, pairs, [.. _constraints], CheckedNames());
    }

    internal void ExpectProducts(int count) => _pairs.EnsureCapacity(count);

    private string[]? CheckedNames()
    {
        if (_names is null || _names.Index().All(named => named.Item == Problem.DefaultName(named.Index)))
            return null;
        var seen = new HashSet<string>(_names.Count, StringComparer.Ordinal);
        return _names.Find(name => !seen.Add(name)) is { } repeated
            ? throw new LimitException($"two variables are named '{repeated}'.")
            : [.. _names];
    }

    private static void RequireCoefficients(double[] values)
    {
        foreach (var value in values)
            Limits.RequireCoefficient(value);
    }

    private int Existing(int variable)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)variable, (uint)VariableCount, nameof(variable));
        return variable;
    }
}
