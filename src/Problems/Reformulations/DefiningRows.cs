namespace Quadrille.Problems.Reformulations;

/// <summary>
/// Finds the variables that need no digits, because they stand in one row and nowhere else: a slack, the range variable of docplex and
/// Gurobi, or the free variable of an objective that is written as a constraint. A row can define only one.
/// </summary>
internal static class DefiningRows
{
    /// <summary>The variable that each such row defines.</summary>
    public static Dictionary<int, int> Find(UserModel model, (double Lower, double Upper)[] bounds)
    {
        var defined = new Dictionary<int, int>();
        if (!Array.Exists(model.Columns, IsCandidate))
            return defined;
        var uses = Uses(model);
        foreach (var (r, row) in model.Rows.Index().Where(row => row.Item.Condition is null))
        {
            var alone = model.Terms.ColumnsOf(r).ToArray()
                .Where(j => uses[j] == 1 && IsCandidate(model.Columns[j]) && bounds[j].Lower < bounds[j].Upper);
            bool? isWhole = null;
            foreach (var j in alone.OrderBy(j => model.Columns[j].IsInteger))
            {
                var column = model.Columns[j];
                // Another value of a bounded integer would be another solution, unless an equation leaves it no choice.
                var needsNoDigits = (row.Lower == row.Upper && column.Cost == 0) || double.IsInfinity(bounds[j].Upper - bounds[j].Lower);
                var fits = !column.IsInteger || (needsNoDigits && Math.Abs(model.Terms[r, j]) == 1 && (isWhole ??= IsWhole(model, r)));
                if (fits && (column.Cost == 0 || double.IsFinite(PressedSide(model, r, j).Side)) && defined.TryAdd(r, j))
                    break;
            }
        }
        return defined;
    }

    /// <summary>The side of the row against which the variable's cost presses it.</summary>
    public static (double Side, bool IsUpper) PressedSide(UserModel model, int r, int j)
    {
        var wantsToRise = model.Columns[j].Cost < 0 == (model.Sense == Sense.Min);
        return wantsToRise == model.Terms[r, j] > 0 ? (model.Rows[r].Upper, true) : (model.Rows[r].Lower, false);
    }

    private static bool IsCandidate(Column column) => column is { IsZeroOne: false, IsSpin: false, IsFixed: false };

    /// <summary>A place that is no linear term of a row counts twice.</summary>
    private static int[] Uses(UserModel model)
    {
        var uses = new int[model.Columns.Length];
        foreach (var j in model.Terms.Columns)
            uses[j]++;
        foreach (var (i, j, _) in model.Rows.SelectMany(row => row.Products ?? []).Concat(model.Products))
        {
            uses[i] += 2;
            uses[j] += 2;
        }
        foreach (var j in model.Sets.SelectMany(set => set.Variables))
            uses[j] += 2;
        return uses;
    }

    /// <summary>Whether the row's sides and all its terms are integers.</summary>
    private static bool IsWhole(UserModel model, int r)
    {
        var row = model.Rows[r];
        var products = row.Products ?? [];
        return Decimals.Places([row.Lower, row.Upper, .. model.Terms.ValuesOf(r), .. products.Select(product => product.Value)]) == 0
            && model.Terms.ColumnsOf(r).ToArray().All(j => model.Columns[j].IsInteger)
            && products.TrueForAll(product => model.Columns[product.Row].IsInteger && model.Columns[product.Column].IsInteger);
    }
}
