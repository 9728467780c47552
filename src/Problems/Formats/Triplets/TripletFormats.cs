namespace Quadrille.Problems.Formats;

/// <summary>The formats that are a list of terms and little else.</summary>
internal static class TripletFormats
{
    public static Reading ReadTerms(SourceText source) => ListReader.Read(source, ListKind.Terms).AsTerms();

    public static Reading ReadTriangle(SourceText source) => ListReader.Read(source, ListKind.Counted).AsTriangle();

    public static Reading ReadPairsOnce(SourceText source) => ListReader.Read(source, ListKind.Counted).AsTerms();

    /// <summary>A count of problems, then each as one triangle from 1, to be maximised.</summary>
    public static Reading[] ReadOrLibrary(SourceText source) => new Tokenizer(source).Read(tokens =>
    {
        var count = tokens.Whole("the number of problems", 1, Limits.ProblemsInFile);
        tokens.EndLine("the number of problems");
        var lines = new TripletReader(tokens);
        var problems = new List<Triplets>();
        for (var variables = 0; problems.Count < count;)
        {
            var (n, m) = ListReader.ReadCounts(tokens);
            Limits.Require((variables += n) <= Limits.Variables, "variables in one file", Limits.Variables);
            problems.Add(new Triplets(n, lines.ReadCounted(m, first: 1, n)));
        }
        lines.ExpectEnd();
        return problems.Select(problem => problem.AsTriangle(Sense.Max)).ToArray();
    });
}
