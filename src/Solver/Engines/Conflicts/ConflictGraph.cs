namespace Quadrille.Solver.Engines.Conflicts;

/// <summary>The variables that gain by being 1, as vertices in the order of their number of conflicts, with a row of bits for each.</summary>
internal sealed class ConflictGraph
{
    private readonly ulong[] _bits;

    public ConflictGraph(MinForm form)
    {
        var neighbours = Array.ConvertAll(form.C, _ => new HashSet<int>());
        foreach (var row in form.Constraints.Rows)
        {
            var members = Array.FindAll(row.Variables, variable => form.C[variable] < 0);
            Array.ForEach(members, member => neighbours[member].UnionWith(members));
        }
        Variables = [.. Enumerable.Range(0, form.N).Where(variable => form.C[variable] < 0).OrderBy(variable => neighbours[variable].Count)];
        Gains = Array.ConvertAll(Variables, variable => -form.C[variable]);
        Words = (Variables.Length + 63) / 64;
        _bits = new ulong[Variables.Length * Words];
        var vertexOf = new int[form.N];
        for (var vertex = 0; vertex < Variables.Length; vertex++)
            vertexOf[Variables[vertex]] = vertex;
        for (var vertex = 0; vertex < Variables.Length; vertex++)
        {
            foreach (var other in neighbours[Variables[vertex]])
                _bits[(vertex * Words) + (vertexOf[other] / 64)] |= vertexOf[other] == vertex ? 0 : 1UL << vertexOf[other];
        }
    }

    /// <summary>Each vertex's variable.</summary>
    public int[] Variables { get; }

    public double[] Gains { get; }

    /// <summary>The length of a row of bits.</summary>
    public int Words { get; }

    public ReadOnlySpan<ulong> Neighbours(int vertex) => _bits.AsSpan(vertex * Words, Words);

    public bool HasNeighbourIn(int vertex, ulong[] set)
    {
        var common = 0UL;
        for (var w = 0; w < Words; w++)
            common |= _bits[(vertex * Words) + w] & set[w];
        return common != 0;
    }
}
