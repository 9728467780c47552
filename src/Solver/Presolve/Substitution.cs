namespace Quadrille.Solver.Presolve;

/// <summary>The problem in the variables that are left once the <see cref="Aliases"/> are put in.</summary>
internal sealed class Substitution : Restatement
{
    private readonly string _reason;

    // Each variable is its offset plus its slope times the kept variable at its position. A constant has the slope 0.
    private readonly (int Position, int Offset, int Slope)[] _terms;
    private readonly double[] _linear;
    private readonly List<Entry> _pairs = [];

    /// <summary>
    /// No alias may concern a variable of a row that is not integer, whose tolerance depends on its terms. Some point that obeys them
    /// must be within the <paramref name="loss"/> of the optimum.
    /// </summary>
    public Substitution(MinForm original, Aliases aliases, string reason, double loss = 0) : base(original)
    {
        _reason = reason;
        _terms = new (int, int, int)[original.N];
        for (var i = 0; i < original.N; i++)
        {
            var (root, differs) = aliases.Find(i);
            if (root == i)
                Kept.Add(i);
            var position = root == Aliases.Zero ? 0 : root == i ? Kept.Count - 1 : _terms[root].Position;
            _terms[i] = (position, differs ? 1 : 0, root == Aliases.Zero ? 0 : differs ? -1 : 1);
        }

        var constant = default(CompensatedSum);
        var linear = new CompensatedSum[Kept.Count + 1];
        for (var i = 0; i < original.N; i++)
        {
            var own = _terms[i];
            constant.Add(own.Offset * original.C[i]);
            linear[own.Position].Add(own.Slope * original.C[i]);
            for (var k = original.Given.Starts[i]; k < original.Given.Starts[i + 1]; k++)
            {
                var other = _terms[original.Given.Columns[k]];
                var value = original.Given.Values[k];
                constant.Add(own.Offset * other.Offset * value);
                linear[own.Position].Add(own.Slope * other.Offset * value);
                linear[other.Position].Add(other.Slope * own.Offset * value);
                if (own.Position == other.Position)
                    linear[own.Position].Add(own.Slope * other.Slope * value);
                else if (own.Slope * other.Slope != 0)
                    _pairs.Add(new Entry(own.Position, other.Position, own.Slope * other.Slope * value));
            }
        }
        _linear = Array.ConvertAll(linear[..^1], sum => sum.Value + 0.0);
        Constant = constant.Value;
        // Variables at 0 only take terms away, so nothing is rounded.
        var areAllZero = _terms.Count(term => term is { Offset: 0, Slope: 0 }) == original.N - Kept.Count;
        Error = loss + (areAllZero ? 0 : 2 * original.Rounding);
    }

    /// <summary>The original's variables that remain, in order.</summary>
    public List<int> Kept { get; } = [];

    public override string Finding => $"{Original.N - Kept.Count} of {Original.N} variables removed {_reason}";

    public override int[] OriginalPoint(int[] ones)
    {
        var isOne = new bool[Kept.Count + 1];
        Array.ForEach(ones, one => isOne[one] = true);
        var point = new List<int>();
        for (var i = 0; i < _terms.Length; i++)
        {
            if (_terms[i].Offset + (isOne[_terms[i].Position] ? _terms[i].Slope : 0) == 1)
                point.Add(i);
        }
        return [.. point];
    }

    public override int[] OwnPoint(int[] ones) =>
        Array.ConvertAll(Array.FindAll(ones, one => _terms[one].Slope == 1 && Kept[_terms[one].Position] == one), one => _terms[one].Position);

    protected override MinForm BuildForm() =>
        FormOf(_linear, SparseMatrix.FromEntries(Kept.Count, [.. _pairs]), Array.ConvertAll(Original.Constraints.Rows, Substitute));

    private Constraint Substitute(Constraint row)
    {
        var variables = new List<int>();
        var coefficients = new List<double>();
        var constant = 0.0;
        for (var k = 0; k < row.Variables.Length; k++)
        {
            var term = _terms[row.Variables[k]];
            constant += term.Offset * row.Coefficients[k];
            if (term.Slope == 0)
                continue;
            variables.Add(term.Position);
            coefficients.Add(term.Slope * row.Coefficients[k]);
        }
        int[] columns = [.. variables];
        double[] values = [.. coefficients];
        var count = SparseMatrix.SortAndMerge(columns, values);
        return new Constraint(row.Name, columns[..count], values[..count], row.Lower - constant, row.Upper - constant);
    }
}
