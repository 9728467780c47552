using System.Runtime.InteropServices;
using Quadrille.Problems.Reformulations;

namespace Quadrille.Problems;

/// <summary>Builds a <see cref="Problem"/> term by term. Terms on the same variables add up.</summary>
public sealed class ProblemBuilder : ITermSum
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

    /// <summary>A builder for the minimum of x'Qx, to which constraints can be added.</summary>
    /// <param name="q">A square matrix. Both q[i, j] and q[j, i] count.</param>
    public static ProblemBuilder FromMatrix(double[,] q)
    {
        var builder = new ProblemBuilder();
        builder.AddVariables(SizeOfSquare(q));
        for (var i = 0; i < builder.VariableCount; i++)
        {
            for (var j = 0; j < builder.VariableCount; j++)
                builder.AddTerm(q[i, j], i, j);
        }
        return builder;
    }

    /// <summary>A builder for the largest cut of a graph, to which constraints can be added. A node's variable is its side.</summary>
    /// <param name="nodes">The number of nodes.</param>
    /// <param name="edges">Their ends, from 0, and their weights.</param>
    public static ProblemBuilder FromGraph(int nodes, IEnumerable<(int First, int Second, double Weight)> edges)
    {
        ArgumentNullException.ThrowIfNull(edges);
        var builder = new ProblemBuilder { Sense = Sense.Max };
        builder.AddVariables(nodes);
        foreach (var (first, second, weight) in edges)
            builder.AddEdge(weight, first, second);
        return builder;
    }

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

    internal static int SizeOfSquare(double[,] matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        var (rows, columns) = (matrix.GetLength(0), matrix.GetLength(1));
        return rows == columns
            ? rows
            : throw new ArgumentException($"The matrix has {rows} rows and {columns} columns, and must be square.", nameof(matrix));
    }

    /// <summary>Adds w (x_i + x_j - 2 x_i x_j), which is w when the ends differ.</summary>
    internal void AddEdge(double weight, int i, int j)
    {
        if (Existing(i) == j)
            return;
        AddTerm(weight, i);
        AddTerm(weight, j);
        AddTerm(-2 * weight, i, j);
    }

    /// <summary>Adds an entry of one triangle of a symmetric matrix, so a pair counts twice.</summary>
    internal void AddSymmetric(double value, int i, int j)
    {
        AddTerm(value, i, j);
        if (i != j)
            AddTerm(value, j, i);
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
