using Quadrille.Problems.Formats;

namespace Quadrille.Problems.Reformulations;

/// <summary>A model that is not 0-1 underneath, or whose 0-1 form would pass a limit. A reader adds the file.</summary>
internal sealed class ReformulationException(string message, Column? column = null) : ArgumentException(message)
{
    public Column? Column { get; } = column;
}

/// <summary>
/// Turns a <see cref="UserModel"/> into a 0-1 program with linear rows, exactly. Each feasible point of the model's integer variables is
/// one setting of the digits, with the same value. A model that is such a program already is only copied, and keeps no <see cref="Origin"/>.
/// </summary>
internal sealed class Reformulation
{
    private const string Scope = "Quadrille solves problems that are 0-1 underneath";

    /// <summary>Rounding may change a value of short decimals by this share of their last place.</summary>
    private const double MostRounding = 1e-6;

    private readonly UserModel _model;
    private readonly bool _isPlain;
    private readonly ProblemBuilder _builder;
    private readonly UniqueNames _names;
    private readonly Code[] _codes;
    private readonly (double Lower, double Upper)[] _bounds;
    private readonly Dictionary<int, int> _defined;
    private readonly RowLinearization _rows;
    private readonly RowSum _sum = new();
    private readonly Expansion _objective;
    private readonly Expansion _row;

    private Reformulation(UserModel model)
    {
        _model = model;
        _builder = new ProblemBuilder { Sense = model.Sense };
        _names = new UniqueNames(model.Columns.Select(column => column.Name));
        _codes = new Code[model.Columns.Length];
        _bounds = IntegerBounds.Of(model);
        _defined = DefiningRows.Find(model, _bounds);
        _rows = new RowLinearization(_builder, _names, _codes);
        _isPlain = model.IsPlain;
        var hasLargeNumbers = !_isPlain && Array.Exists(model.Columns, column => column is { IsZeroOne: false, IsSpin: false });
        _objective = new Expansion(_builder, isExact: hasLargeNumbers);
        _row = new Expansion(_sum, isExact: hasLargeNumbers);
    }

    public static Problem Of(UserModel model)
    {
        try
        {
            return new Reformulation(model).Build();
        }
        catch (LimitException error) when (!model.IsPlain)
        {
            var advice = Advice(model);
            throw new ReformulationException($"as a 0-1 program with linear constraints, {error.Message}{advice}");
        }
    }

    private static string Advice(UserModel model)
    {
        var integers = model.Columns.Where(column => column is { IsInteger: true, IsZeroOne: false, IsSpin: false });
        var largest = integers.MaxBy(column => Math.Max(-column.Lower, column.Upper));
        return largest is null ? "" : $" Its largest integer is '{largest.Name}', whose bounds you could bring nearer to 0.";
    }

    private Problem Build()
    {
        foreach (var (r, j) in _defined)
            _codes[j] = new Code(0, DefiningRow: r);
        for (var j = 0; j < _codes.Length; j++)
            _codes[j] = _codes[j].DefiningRow is null ? AddDigits(j) : _codes[j];
        RequireRoom();
        AddObjective();
        for (var r = 0; r < _model.Rows.Length; r++)
            AddRow(r);
        FinishObjective();
        for (var j = 0; j < _codes.Length; j++)
            AddBounds(j);
        foreach (var set in _model.Sets)
            _rows.Add(set, _model);
        _rows.Finish();
        var problem = _builder.Build();
        return _isPlain ? problem : problem.With(new Origin(_model, _codes, [.. _rows.Helpers]));
    }

    private Code AddDigits(int j)
    {
        var column = _model.Columns[j];
        var (lower, upper) = _bounds[j];
        if (column.IsZeroOne || column.IsSpin)
            return new Code(column.IsSpin ? -1 : 0, _builder.AddVariable(column.Name), Most: 1, Step: column.IsSpin ? 2 : 1);
        if (column.IsFixed)
            return new Code(column.Lower);
        if (!column.IsInteger || !(lower > upper || upper - lower < Limits.Coefficient))
            throw Refusal(column);
        if (lower >= upper)
            return new Code(lower == upper ? lower : 0);
        var code = new Code(lower, _builder.VariableCount, (long)(upper - lower));
        for (var bit = 0; bit < code.Bits; bit++)
            _builder.AddVariable(_names.Take($"{column.Name}#{bit}"));
        return code;
    }

    private static ReformulationException Refusal(Column column)
    {
        var cause = column.IsInteger
            ? $"an unbounded integer, from {Numbers.Format(column.Lower)} to {Numbers.Format(column.Upper)}. {Scope}; give it bounds"
            : $"continuous. {Scope}, with no such variable but a row's slack or the objective; declare it binary if it is";
        return new ReformulationException($"'{column.Name}' is {cause}.", column);
    }

    /// <summary>A small file with wide integers can stand for very many products, which are counted before they take memory.</summary>
    private void RequireRoom()
    {
        var count = 0L;
        foreach (var (i, j, _) in _model.Products)
            count += i == j ? _codes[i].Bits * (_codes[i].Bits - 1) : _codes[i].Bits * _codes[j].Bits;
        Limits.Require(count <= Limits.NonZeros, "non-zeros", Limits.NonZeros);
        _builder.ExpectProducts((int)count);
    }

    private void AddObjective()
    {
        _objective.AddConstant(_model.Constant);
        for (var j = 0; j < _codes.Length; j++)
            _objective.AddLinear(_model.Columns[j].Cost, _codes[j]);
        foreach (var (i, j, coefficient) in _model.Products)
            _objective.AddProduct(coefficient, _codes[i], _codes[j]);
    }

    private void FinishObjective()
    {
        var error = _objective.Flush();
        if (error == 0)
            return;
        var numbers = _model.Columns.Select(column => column.Cost).Concat(_model.Products.Select(product => product.Value));
        if (Decimals.Places([_model.Constant, .. numbers]) is { } places && error * Decimals.Power(places) > MostRounding)
            throw TooLong("the objective");
    }

    /// <summary>A row of short decimals has no tolerance, so its 0-1 form must be of short decimals too.</summary>
    private void RequireExact(int r, double error)
    {
        var row = _model.Rows[r];
        var variables = _model.Terms.ColumnsOf(r).ToArray().Concat(row.Products?.SelectMany(product => new[] { product.Row, product.Column }) ?? []);
        if (!variables.Any(j => _model.Columns[j] is { IsInteger: true, IsZeroOne: false, IsSpin: false }))
            return;
        double[] given = [row.Lower, row.Upper, .. _model.Terms.ValuesOf(r), .. row.Products?.Select(product => product.Value) ?? []];
        double[] sides = [Decimals.Add(row.Lower, -_sum.Constant), Decimals.Add(row.Upper, -_sum.Constant)];
        double[] made = [_sum.Constant, .. sides, .. _sum.Terms.Select(term => term.Coefficient), .. _sum.Products.Values];
        if (Decimals.Places(given) is not null && (error > 0 || Decimals.Places(made) is null))
            throw TooLong($"the constraint '{_model.RowName(r)}'");
    }

    private ReformulationException TooLong(string what) => new($"as a 0-1 program, {what} needs numbers of more than 15 digits.{Advice(_model)}");

    private void AddRow(int r)
    {
        var row = _model.Rows[r];
        if (double.IsPositiveInfinity(row.Lower) || double.IsNegativeInfinity(row.Upper))
            throw new ReformulationException($"the constraint '{_model.RowName(r)}' has an infinite side that no point can meet.");
        _sum.Clear();
        _row.AddRow(1, _model, r, _codes);
        if (_row.Flush() is var error && !_isPlain)
            RequireExact(r, error);
        if (_defined.TryGetValue(r, out var defined))
            AddDefiningRow(r, defined);
        else if (row.Condition is not var (j, value))
            _rows.Add(_sum, row.Lower, row.Upper, row.Name);
        else if (_model.Columns[j].IsZeroOne)
            _rows.AddIf(_codes[j].FirstBit, value, _sum, row.Lower, row.Upper, _model.RowName(r));
        else
            throw new ReformulationException($"'{_model.Columns[j].Name}' is the indicator of '{_model.RowName(r)}', and must be binary.",
                _model.Columns[j]);
    }

    /// <summary>With g the rest of the row, the variable's bounds become bounds on g. Its cost makes it (side - g) / coefficient.</summary>
    private void AddDefiningRow(int r, int j)
    {
        var row = _model.Rows[r];
        var column = _model.Columns[j];
        var coefficient = _model.Terms[r, j];
        var (lowerBound, upperBound) = column.IsInteger ? (Math.Ceiling(column.Lower), Math.Floor(column.Upper)) : (column.Lower, column.Upper);
        var lowest = Decimals.Multiply(coefficient, coefficient > 0 ? lowerBound : upperBound);
        var highest = Decimals.Multiply(coefficient, coefficient > 0 ? upperBound : lowerBound);
        var (least, most) = _sum.Range;
        if (column.Cost != 0)
        {
            var (side, isUpper) = DefiningRows.PressedSide(_model, r, j);
            var stopsAtItsBound = isUpper ? least < Decimals.Add(side, -highest) : most > Decimals.Add(side, -lowest);
            if (stopsAtItsBound && row.Lower != row.Upper)
                throw Refusal(column);
            var factor = Decimals.Divide(column.Cost, coefficient);
            _objective.AddLinear(factor, new Code(Offset: side));
            _objective.AddRow(-factor, _model, r, _codes);
        }
        var lower = Decimals.Add(row.Lower, -highest);
        var upper = Decimals.Add(row.Upper, -lowest);
        if (row.Lower > row.Upper)
            _builder.AddConstraint([], lower: 1, name: row.Name);
        else
            _rows.Add(_sum, lower <= least ? double.NegativeInfinity : lower, upper >= most ? double.PositiveInfinity : upper, row.Name);
    }

    private void AddBounds(int j)
    {
        var column = _model.Columns[j];
        var code = _codes[j];
        if (column.IsZeroOne && (column.Lower > 0 || column.Upper < 1))
            Add([(1, code.FirstBit)], Math.Clamp(Math.Ceiling(column.Lower), 0, 2), Math.Clamp(Math.Floor(column.Upper), -1, 1));
        else if (_bounds[j].Lower > _bounds[j].Upper)
            Add([], 1, double.PositiveInfinity);
        else if (!long.IsPow2(code.Most + 1))
            Add(Enumerable.Range(0, code.Bits).Select(bit => (code.Weight(bit), code.FirstBit + bit)), double.NegativeInfinity, code.Most);

        void Add(IEnumerable<(double, int)> terms, double lower, double upper) =>
            _builder.AddConstraint(terms, lower, upper, $"bounds_{column.Name}");
    }
}
