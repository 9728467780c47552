namespace Quadrille.Problems.Checking;

/// <summary>Evaluates values of a user's own variables on the user's own model, in exact decimal arithmetic. It knows no reformulation.</summary>
internal static class ModelChecker
{
    /// <summary>
    /// A continuous variable's value has been rounded, by a division or by another solver. It may be off by this, and by this share.
    /// </summary>
    private const double ContinuousError = 1e-6;
    private const double ContinuousShare = 1e-11;

    public static Evaluation Evaluate(UserModel model, double[] values)
    {
        var violations = new List<Violation>();
        foreach (var (j, column) in model.Columns.Index())
            Check(column.Name, ExactNumber.From(values[j]), column.Lower, column.Upper, () => ErrorOf(column, values[j]));
        foreach (var (r, row) in model.Rows.Index())
        {
            if (row.Condition is not var (j, value) || values[j] == (value ? 1 : 0))
                Check(model.RowName(r), Activity(model, r, values), row.Lower, row.Upper, () => Tolerance(model, r, values));
        }
        foreach (var set in model.Sets)
            Check(set.Name, ExactNumber.From(set.Variables.Distinct().Count(j => values[j] != 0)), 0, 1, () => 0);
        return new Evaluation(Objective(model, values), violations);

        void Check(string name, ExactNumber activity, double lower, double upper, Func<double> tolerance)
        {
            var below = double.IsInfinity(lower) ? default : ExactNumber.From(lower) - activity;
            var above = double.IsInfinity(upper) ? default : activity - ExactNumber.From(upper);
            if ((below.Digits.Sign > 0 && below.ToDouble() > tolerance()) || (above.Digits.Sign > 0 && above.ToDouble() > tolerance()))
                violations.Add(new Violation(name, lower, upper, activity));
        }
    }

    public static ExactNumber Objective(UserModel model, double[] values)
    {
        var sum = ExactNumber.From(model.Constant) + Sum(model.Products, values);
        foreach (var (j, column) in model.Columns.Index())
            sum += ExactNumber.From(column.Cost) * ExactNumber.From(values[j]);
        return sum;
    }

    /// <summary>The sum of the sizes of the objective's terms.</summary>
    public static double Size(UserModel model, double[] values) => Math.Abs(model.Constant)
        + model.Columns.Select((column, j) => Math.Abs(column.Cost) * Reach(column, values[j])).Sum()
        + model.Products.Sum(product => Math.Abs(product.Value) * Reach(model, product, values));

    public static ExactNumber Activity(UserModel model, int r, double[] values)
    {
        var sum = Sum(model.Rows[r].Products ?? [], values);
        for (var k = model.Terms.Starts[r]; k < model.Terms.Starts[r + 1]; k++)
            sum += ExactNumber.From(model.Terms.Values[k]) * ExactNumber.From(values[model.Terms.Columns[k]]);
        return sum;
    }

    private static ExactNumber Sum(IEnumerable<Entry> products, double[] values)
    {
        var sum = default(ExactNumber);
        foreach (var (i, j, coefficient) in products.Where(product => values[product.Row] != 0 && values[product.Column] != 0))
            sum += ExactNumber.From(coefficient) * ExactNumber.From(values[i]) * ExactNumber.From(values[j]);
        return sum;
    }

    /// <summary>
    /// As for a <see cref="Constraint"/>, a row of short decimals is exact, and in another only numbers that are not integers count.
    /// </summary>
    private static double Tolerance(UserModel model, int r, double[] values)
    {
        var row = model.Rows[r];
        var terms = model.Terms.ColumnsOf(r).ToArray().Zip(model.Terms.ValuesOf(r).ToArray()).ToList();
        List<(double Number, double Times)> numbers =
        [
            .. terms.Select(term => (term.Second, Reach(model.Columns[term.First], values[term.First]))),
            .. (row.Products ?? []).Select(product => (product.Value, Reach(model, product, values))),
            .. new[] { row.Lower, row.Upper }.Where(double.IsFinite).Select(side => (side, 1.0)),
        ];
        var ofContinuous = terms.Sum(term => Math.Abs(term.Second) * ErrorOf(model.Columns[term.First], values[term.First]));
        if (Decimals.Places([.. numbers.Select(term => term.Number)]) is not null)
            return ofContinuous;
        var rounded = numbers.Where(term => !double.IsInteger(term.Number)).Sum(term => Math.Abs(term.Number) * term.Times);
        return ofContinuous + (Constraint.Tolerance * rounded);
    }

    private static double ErrorOf(Column column, double value) =>
        column.IsInteger || column.IsFixed ? 0 : ContinuousError + (ContinuousShare * Math.Abs(value));

    private static double Reach(UserModel model, Entry product, double[] values) =>
        Reach(model.Columns[product.Row], values[product.Row]) * Reach(model.Columns[product.Column], values[product.Column]);

    /// <summary>A value that is counted from a negative bound is the difference of two numbers, whose roundings both count.</summary>
    private static double Reach(Column column, double value) =>
        Math.Abs(value) + (double.IsFinite(column.Lower) ? 2 * Math.Max(0, -column.Lower) : 0);
}
