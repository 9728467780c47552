namespace Quadrille.Solver.Presolve;

/// <summary>Dual fixing: a variable takes a value that no row objects to, and that costs no more than the other whatever the rest do.</summary>
internal static class Dominance
{
    /// <summary>Returns that value, if the variable has one.</summary>
    public static bool? BetterValue(MinForm form, Propagation state, int variable)
    {
        var mayBeZero = !state.IsLocked(variable, false);
        var mayBeOne = !state.IsLocked(variable, true);
        if (!mayBeZero && !mayBeOne)
            return null;

        var least = default(CompensatedSum);
        least.Add(form.C[variable]);
        var most = least;
        var size = Math.Abs(form.C[variable]);
        var pairs = form.Pairs;
        for (var k = pairs.Starts[variable]; k < pairs.Starts[variable + 1]; k++)
        {
            var other = state.Values[pairs.Columns[k]];
            var value = other == 0 ? 0 : pairs.Values[k];
            least.Add(other == 1 ? value : Math.Min(value, 0));
            most.Add(other == 1 ? value : Math.Max(value, 0));
            size += Math.Abs(value);
        }
        var margin = form.IsExact ? 0 : CompensatedSum.Rounding * size;
        return mayBeZero && least.Value >= margin ? false : mayBeOne && most.Value <= -margin ? true : null;
    }
}
