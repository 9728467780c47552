namespace Quadrille.Problems.Formats;

/// <summary>Quadratic knapsacks, in two layouts that their first lines tell apart.</summary>
internal static class QkpReader
{
    public static bool HeadsEdges(string[] line) =>
        line is [var n, var m, var type] && type.ToLowerInvariant() is "int" or "float" && (n + m).All(char.IsAsciiDigit);

    public static Reading[] Read(Tokenizer tokens)
    {
        string[] first = [tokens.Text("the instance's name"), .. tokens.RestOfLine()];
        return HeadsEdges(first)
            ? ReadEdges(tokens, Numbers.Parse(first[0])!.Value, Numbers.Parse(first[1])!.Value)
            : [new Reading(ReadTriangle(tokens))];
    }

    /// <summary>
    /// After <c>n m int</c>: m profits <c>i j q</c> from 0, a line of weights, and a line of capacities, each of which makes a problem.
    /// </summary>
    private static Reading[] ReadEdges(Tokenizer tokens, double n, double m)
    {
        Limits.Require(n <= Limits.Variables, "variables", Limits.Variables);
        Limits.Require(m <= Limits.NonZeros, "non-zeros", Limits.NonZeros);
        var profits = new Triplets((int)n, new TripletReader(tokens).ReadCounted((int)m, first: 0, (int)n));
        var weights = tokens.Many(profits.Size, "an item's weight");
        tokens.EndLine($"{n} weights");
        List<double> capacities = [tokens.Number("a capacity")];
        while (!tokens.AtLineEnd)
            capacities.Add(tokens.Number("a capacity"));
        if (!tokens.AtEnd)
            throw tokens.Unexpected(tokens.Word("more"), "the end of the file after the line of capacities");
        Limits.Require(capacities.Count <= Limits.ProblemsInFile, "capacities", Limits.ProblemsInFile);

        var objective = profits.AsTerms().Problem;
        int[] items = [.. Enumerable.Range(0, weights.Length).Where(i => weights[i] != 0)];
        var row = new Constraint("capacity", items, Array.FindAll(weights, weight => weight != 0), double.NegativeInfinity, 0);
        var problems = capacities.Select(capacity => new Problem(Sense.Max, 0, objective.Linear, objective.Pairs, [row with { Upper = capacity }], null));
        return [.. problems.Select(problem => new Reading(problem))];
    }

    /// <summary>
    /// Billionnet and Soutif's, after a name: n, n profits, the strict upper triangle by rows, 0, the capacity, n weights, free text.
    /// </summary>
    private static Problem ReadTriangle(Tokenizer tokens)
    {
        var n = tokens.Whole("the number of items", 1, Limits.Variables);
        var builder = new ProblemBuilder { Sense = Sense.Max };
        builder.AddVariables(n);
        for (var i = 0; i < n; i++)
            builder.AddTerm(tokens.Number("an item's profit"), i);
        for (var i = 0; i < n; i++)
        {
            for (var j = i + 1; j < n; j++)
                builder.AddTerm(tokens.Number("a pair's profit"), i, j);
        }

        if (tokens.Number("the 0 before the capacity") != 0)
            throw tokens.Error("expected the 0 that stands between the profits and the capacity. A profit is missing or one too many.");
        var capacity = tokens.Number("the capacity");
        builder.AddConstraint(tokens.Many(n, "an item's weight").Select((weight, i) => (weight, i)), upper: capacity, name: "capacity");
        tokens.EndLine($"{n} weights");
        return builder.Build();
    }
}
