namespace Quadrille.Problems.Reformulations;

/// <summary>
/// Narrows the bounds of general integers by the linear rows (Savelsbergh), without losing a feasible point. That saves binary
/// digits, and bounds an integer that its file leaves open.
/// </summary>
internal static class IntegerBounds
{
    private const int MostPasses = 10;

    /// <summary>This share of a row's size is more than its tolerance and the rounding in its sums.</summary>
    private const double Margin = 1e-9;

    public static (double Lower, double Upper)[] Of(UserModel model)
    {
        var bounds = Array.ConvertAll(model.Columns, column =>
            column.IsInteger ? (Math.Ceiling(column.Lower), Math.Floor(column.Upper)) : (column.Lower, column.Upper));
        var hasChanged = Array.Exists(model.Columns, IsGeneral);
        for (var pass = 0; hasChanged && pass < MostPasses; pass++)
        {
            hasChanged = false;
            foreach (var (r, row) in model.Rows.Index().Where(row => row.Item is { Products: null, Condition: null }))
                hasChanged |= Narrow(model, r, +1, row.Upper, bounds) | Narrow(model, r, -1, -row.Lower, bounds);
        }
        return bounds;
    }

    private static bool IsGeneral(Column column) => column is { IsInteger: true, IsZeroOne: false, IsSpin: false, IsFixed: false };

    /// <summary>By the row times a sign, which is at most the side.</summary>
    private static bool Narrow(UserModel model, int r, int sign, double side, (double Lower, double Upper)[] bounds)
    {
        if (double.IsInfinity(side))
            return false;
        var variables = model.Terms.ColumnsOf(r);
        var coefficients = model.Terms.ValuesOf(r);
        var room = side;
        var size = Math.Abs(side);
        var unbounded = 0;
        for (var k = 0; k < variables.Length; k++)
        {
            var least = Least(sign * coefficients[k], bounds[variables[k]]);
            unbounded += double.IsFinite(least) ? 0 : 1;
            room -= double.IsFinite(least) ? least : 0;
            size += double.IsFinite(least) ? Math.Abs(least) : 0;
        }
        var hasChanged = false;
        for (var k = 0; k < variables.Length; k++)
        {
            ref var own = ref bounds[variables[k]];
            var coefficient = sign * coefficients[k];
            var least = Least(coefficient, own);
            if (!IsGeneral(model.Columns[variables[k]]) || own.Lower > own.Upper || unbounded > (double.IsFinite(least) ? 0 : 1))
                continue;
            var limit = (room + (double.IsFinite(least) ? least : 0) + (Margin * size)) / coefficient;
            var before = own;
            own = coefficient > 0 ? (own.Lower, Math.Min(own.Upper, Math.Floor(limit))) : (Math.Max(own.Lower, Math.Ceiling(limit)), own.Upper);
            hasChanged |= own != before;
        }
        return hasChanged;
    }

    private static double Least(double coefficient, (double Lower, double Upper) bounds) =>
        coefficient * (coefficient > 0 ? bounds.Lower : bounds.Upper);
}
