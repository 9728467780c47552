using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Engines.Knapsack;

/// <summary>
/// The rows of a knapsack with one or several resources, and Glover's surrogate of them: their sum with multipliers that are not
/// negative, which every feasible point meets. The multipliers rise on the resources that a relaxed packing overfills.
/// </summary>
internal sealed class Resources
{
    /// <summary>With more rows, a single surrogate says too little of them.</summary>
    private const int MostRows = 30;

    /// <summary>The capacity of the surrogate, which leaves room to round its multipliers to integers.</summary>
    private const double SurrogateCapacity = 1L << 44;

    private const double LeastMultiplier = 1e-3;

    private const double Pace = 2;

    public Resources(Structure.Knapsack[] rows)
    {
        Rows = rows;
        ByWeight = Array.ConvertAll(rows, row => Enumerable.Range(0, row.Weights.Length).OrderBy(item => row.Weights[item]).ToArray());
    }

    public Structure.Knapsack[] Rows { get; }

    /// <summary>For each row, the items from the lightest to the heaviest.</summary>
    public int[][] ByWeight { get; }

    /// <summary>Null unless the rows are a few knapsacks. Those of large or long numbers are rounded outward.</summary>
    public static Resources? Of(MinForm form)
    {
        if (form.Structure is Structure.Knapsack knapsack)
            return new Resources([knapsack]);
        if (form.Structure is not Structure.General || form.Constraints.Rows.Length > MostRows)
            return null;
        var rows = new List<Structure.Knapsack>();
        foreach (var row in form.Constraints.ForMip(isInIntegers: false))
        {
            if ((AsKnapsack(row, +1, row.Lower, row.Upper, form.N) ?? AsKnapsack(row, -1, -row.Upper, -row.Lower, form.N)) is not { } side)
                return null;
            rows.Add(side);
        }
        return rows.Count == 0 ? null : new Resources([.. rows]);
    }

    /// <summary>Writes the surrogate's weights, and returns its room. A multiplier is a row's share of the surrogate.</summary>
    [MethodImpl(Lanes.Hot)]
    public long Combine(double[] multipliers, long[] rooms, long[] weights)
    {
        Array.Clear(weights);
        var room = 0L;
        for (var r = 0; r < Rows.Length; r++)
        {
            var factor = Rows.Length == 1 ? 1 : (long)(multipliers[r] * SurrogateCapacity / (Rows[r].Capacity + 1));
            room += factor * rooms[r];
            for (var item = 0; item < weights.Length; item++)
                weights[item] += factor * Math.Min(Rows[r].Weights[item], Rows[r].Capacity + 1);
        }
        return room;
    }

    /// <summary>Moves the multipliers towards the rows that the planes' average packing fills most.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Reweigh(double[] multipliers, long[] rooms, KnapsackPlanes planes)
    {
        var sum = 0.0;
        for (var r = 0; r < Rows.Length; r++)
        {
            var load = 0.0;
            for (var k = 0; k < planes.Count; k++)
                load += planes.Average[k] * Rows[r].Weights[planes.Items[k]];
            var excess = Math.Clamp((load - rooms[r]) / (rooms[r] + 1), -0.5, 0.5);
            multipliers[r] = Math.Max(LeastMultiplier, multipliers[r] + (Pace * excess * Math.Sqrt(multipliers[r] / Rows.Length)));
            sum += multipliers[r];
        }
        for (var r = 0; r < Rows.Length; r++)
            multipliers[r] /= sum;
    }

    private static Structure.Knapsack? AsKnapsack(Constraint row, int sign, double lower, double upper, int count)
    {
        if (lower > 0 || upper is < 0 or double.PositiveInfinity || Array.Exists(row.Coefficients, weight => sign * weight < 0))
            return null;
        var weights = new long[count];
        for (var k = 0; k < row.Variables.Length; k++)
            weights[row.Variables[k]] = (long)(sign * row.Coefficients[k]);
        return new Structure.Knapsack(weights, (long)upper);
    }
}
