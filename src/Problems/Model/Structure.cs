namespace Quadrille.Problems;

/// <summary>The shape of the feasible set, recognised from the constraints alone.</summary>
internal abstract record Structure(string Name)
{
    public sealed record None() : Structure("none");

    /// <summary>Between Min and Max of all the variables are 1.</summary>
    public sealed record Cardinality(int Min, int Max) : Structure("cardinality");

    /// <summary>One inequality with integer weights and a capacity that are not negative.</summary>
    public sealed record Knapsack(long[] Weights, long Capacity) : Structure("knapsack");

    /// <summary>The variables form a square with one 1 in each row and column. <c>Variables[row * Size + column]</c> is the variable of a cell.</summary>
    public sealed record Assignment(int Size, int[] Variables) : Structure("assignment");

    public sealed record General() : Structure("general");
}
