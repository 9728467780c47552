namespace Quadrille.Solver.Presolve;

/// <summary>The surrogates for an objective that is badly scaled, or whose step is hidden, in the order in which they are tried.</summary>
internal static class Rescaling
{
    /// <summary>Every bound does well on integers up to this size.</summary>
    private const double SmallInteger = 1 << 12;

    public static IEnumerable<Surrogate> For(MinForm form)
    {
        var tables = Tables(form);
        var equivalents = tables.Select<CostTable, Surrogate?>(CommonStep.Find).Concat(tables.Select(SmallerM.Find));
        return equivalents.OfType<Surrogate>().Take(1).Concat(tables.SelectMany(CappedCosts.Guesses));
    }

    /// <summary>What a solution allows beyond those.</summary>
    public static Surrogate? After(MinForm form, double incumbent) =>
        Tables(form).Select(table => CappedCosts.Beyond(table, incumbent)).FirstOrDefault(capped => capped is not null);

    /// <summary>Whether the data is small integers. Most problems stop here, and load none of the reductions' code.</summary>
    public static bool IsNeedless(MinForm form)
    {
        var (first, second) = form.Qap is { } qap ? (qap.A, qap.B) : (form.C, form.Given.Values);
        return form.IsExact && AreSmall(first) && AreSmall(second);
    }

    private static CostTable[] Tables(MinForm form) => Array.FindAll(CostTable.Of(form), table => table.Largest > 0);

    private static bool AreSmall(double[] values)
    {
        foreach (var value in values)
        {
            if (Math.Abs(value) > SmallInteger)
                return false;
        }
        return true;
    }
}
