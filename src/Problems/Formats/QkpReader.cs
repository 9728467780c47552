namespace Quadrille.Problems.Formats;

/// <summary>Billionnet and Soutif's knapsacks: a name, n, n profits, the strict upper triangle by rows, 0, the capacity, n weights, free text.</summary>
internal static class QkpReader
{
    public static Problem Read(Tokenizer tokens)
    {
        tokens.Word("the instance's name");
        tokens.SkipLine();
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
