namespace Quadrille.Problems.Formats;

/// <summary>
/// qbsolv's format: comments that start with c, <c>p qubo 0 maxNodes nNodes nCouplers</c>, then <c>i j q</c> from 0.
/// It has no place for a sense, a constant or names, so <see cref="QuboWriter"/> keeps those in comments, which are read here.
/// Other writers keep a scale and an offset there, which go to <see cref="ProblemComments"/>.
/// </summary>
internal sealed class QuboReader(Tokenizer tokens, ProblemComments comments)
{
    private readonly Dictionary<int, string> _names = [];
    private double _constant;
    private bool _isNegated;

    public static Reading Read(SourceText source, ProblemComments comments) =>
        new(new Tokenizer(source).Read(tokens => new QuboReader(tokens, comments).ReadAll()));

    private Problem ReadAll()
    {
        SkipComments();
        if (!tokens.Text("the line 'p qubo'").Equals("p", StringComparison.OrdinalIgnoreCase)
            || !tokens.OnLine("'qubo'").Text("'qubo'").Equals("qubo", StringComparison.OrdinalIgnoreCase))
            throw tokens.Error("expected the line 'p qubo 0 maxNodes nNodes nCouplers' before any entry.");
        tokens.OnLine("the topology").Word("the topology");
        var n = tokens.OnLine("maxNodes").Whole("maxNodes", 1, Limits.Variables);
        var count = tokens.OnLine("nNodes").Whole("nNodes", 0, Limits.NonZeros) + tokens.OnLine("nCouplers").Whole("nCouplers", 0, Limits.NonZeros);
        tokens.EndLine("the header");

        var lines = new TripletReader(tokens);
        var entries = lines.ReadCounted(count, first: 0, n, beforeEach: SkipComments);
        lines.ExpectEnd();

        var builder = new ProblemBuilder { Sense = _isNegated ? Sense.Max : Sense.Min };
        for (var i = 0; i < n; i++)
            _ = _names.TryGetValue(i, out var name) ? builder.AddVariable(name) : builder.AddVariables(1);
        builder.AddConstant(_constant);
        foreach (var (i, j, value) in entries)
            builder.AddTerm(_isNegated ? -value : value, i, j);
        return builder.Build();
    }

    private void SkipComments()
    {
        for (; tokens.Peek() is 'c' or 'C'; tokens.SkipLine())
        {
            tokens.Word("a comment");
            comments.Add(tokens.PeekLine(), tokens.Line);
            if (tokens.AtLineEnd || !tokens.Word("a comment").SequenceEqual("quadrille:"u8) || tokens.AtLineEnd)
                continue;
            var key = tokens.Text("a key");
            _isNegated |= key == "negated";
            if (key == "constant")
                _constant = tokens.OnLine("the constant").Number("the constant");
            else if (key == "name")
                _names[tokens.OnLine("a node").Whole("a node", 0, Limits.Variables)] = tokens.OnLine("a name").Text("a name");
        }
    }
}
