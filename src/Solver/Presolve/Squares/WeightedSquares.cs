namespace Quadrille.Solver.Presolve.Squares;

/// <summary>
/// Finds the squares of rows with any integer coefficients a. The products of a variable that is in one such square only, as a slack
/// bit is, are nearly a multiple of a. So the variables with the fewest products are tried as that pivot. Everything here is a guess,
/// which the <see cref="Remainder"/> makes up for.
/// </summary>
internal static class WeightedSquares
{
    private const int MostFailures = 6;
    private const int FewestVariables = 4;

    /// <summary>The least coefficient of a row is taken to be at most this.</summary>
    private const int LargestLeast = 200_000;

    /// <summary>The objective may move a coefficient's estimate this far from an integer, and a product this share from the square's.</summary>
    private const double Misfit = 0.25;

    public static void Take(Remainder rest)
    {
        var n = rest.Form.N;
        var degrees = new int[n];
        var keys = new double[n];
        var order = new int[n];
        for (var i = 0; i < n; i++)
        {
            var size = 0.0;
            foreach (var value in ValuesOf(rest, i))
            {
                degrees[i] += value == 0 ? 0 : 1;
                size += Math.Abs(value);
            }
            // Among equals the heaviest comes first, since the objective disturbs its products least.
            keys[i] = degrees[i] + 1 - (size / (2 * rest.Form.Magnitude));
            order[i] = i;
        }
        Array.Sort((double[])keys.Clone(), order);

        var failures = 0;
        for (var k = 0; k < n && failures < MostFailures; k++)
        {
            if (ValuesOf(rest, order[k]).Length - ValuesOf(rest, order[k]).Count(0.0) >= FewestVariables - 1)
                failures = Guess(rest, order[k], keys) is { } square && rest.TryTake(square) ? 0 : failures + 1;
        }
    }

    private static Span<double> ValuesOf(Remainder rest, int variable) =>
        rest.Values.AsSpan(rest.Form.Pairs.Starts[variable], rest.Form.Pairs.ColumnsOf(variable).Length);

    private static Square? Guess(Remainder rest, int pivot, double[] keys)
    {
        var others = new List<int>();
        foreach (var other in rest.Form.Pairs.ColumnsOf(pivot))
        {
            if (rest.Pair(pivot, other) != 0)
                others.Add(other);
        }
        // A second pivot gives the first one's own coefficient, and confirms the rest.
        var second = others[0];
        others.ForEach(other => second = keys[other] < keys[second] ? other : second);
        var heaviest = others[0] == second ? others[1] : others[0];
        others.ForEach(other => heaviest = other != second && Math.Abs(rest.Pair(pivot, other)) > Math.Abs(rest.Pair(pivot, heaviest)) ? other : heaviest);
        var ratio = rest.Pair(pivot, heaviest) / rest.Pair(second, heaviest);
        bool Agrees(int other) =>
            other == second || Math.Abs((ratio * rest.Pair(second, other)) - rest.Pair(pivot, other)) <= Misfit * Math.Abs(rest.Pair(pivot, other));
        var own = ratio * rest.Pair(pivot, second);
        if (!double.IsFinite(own) || own <= 0 || !others.TrueForAll(Agrees))
            return null;

        int[] variables = [.. others.Append(pivot).Order()];
        if (Integers(Array.ConvertAll(variables, variable => variable == pivot ? own : rest.Pair(pivot, variable))) is not { } coefficients)
            return null;
        double CoefficientOf(int variable) => coefficients[Array.BinarySearch(variables, variable)];
        var weight = Typical(others.Select(other => rest.Pair(pivot, other) / (CoefficientOf(pivot) * CoefficientOf(other))));
        weight = rest.Form.IsExact || rest.Form.HasIntegerData ? Math.Round(weight) : weight;
        var alike = variables.Where(variable => Math.Floor(keys[variable]) == Math.Floor(keys[pivot]));
        var sumOfSides = Typical(alike.Select(variable => Math.Round(CoefficientOf(variable) - (2 * rest.Linear[variable] / (weight * CoefficientOf(variable))))));
        if (!(weight > 0) || Math.Abs(sumOfSides) > 2 * coefficients.Sum(Math.Abs))
            return null;
        return Square.Of(variables, coefficients, weight, sumOfSides);
    }

    /// <summary>The least integers that the estimates are nearly a multiple of. The unit is refined from the small ones up.</summary>
    private static double[]? Integers(double[] estimates)
    {
        double[] sizes = [.. estimates.Select(Math.Abs).Order()];
        // The more candidates are tried, the more would fit by chance.
        for (var least = 1; least <= LargestLeast; least++)
        {
            var misfit = Math.Min(Misfit, 0.5 * Math.Pow(100.0 * least, -1.0 / (sizes.Length - 1)));
            var total = 0.0;
            var count = 0.0;
            var unit = sizes[0] / least;
            var k = 0;
            for (; k < sizes.Length && Math.Abs((sizes[k] / unit) - Math.Round(sizes[k] / unit)) <= misfit; k++)
            {
                total += sizes[k];
                count += Math.Round(sizes[k] / unit);
                unit = total / count;
            }
            if (k == sizes.Length)
                return count < int.MaxValue ? Array.ConvertAll(estimates, estimate => Math.Round(estimate / unit)) : null;
        }
        return null;
    }

    /// <summary>The most frequent value, which the objective has left alone; or, if none repeats, the median.</summary>
    private static double Typical(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        var typical = sorted[sorted.Length / 2];
        var longest = 1;
        for (int first = 0, last = 0; first < sorted.Length; first = last)
        {
            while (last < sorted.Length && (last == first || sorted[last] - sorted[first] <= CompensatedSum.Rounding * Math.Abs(sorted[first])))
                last++;
            if (last - first <= longest)
                continue;
            longest = last - first;
            typical = sorted[(first + last) / 2];
        }
        return typical;
    }
}
