namespace Quadrille.Solver.Engines.Conflicts;

/// <summary>The variables that can gain by being 1, as vertices in the order of their number of conflicts, with a row of bits for each.</summary>
internal sealed class ConflictGraph
{
    private readonly ulong[] _bits;
    private readonly SparseMatrix _pairs;
    private readonly int[] _vertexOf;

    public ConflictGraph(MinForm form)
    {
        _pairs = form.Pairs;
        bool[] canGain = [.. Enumerable.Range(0, form.N).Select(i => form.C[i] < 0 || Array.Exists(_pairs.ValuesOf(i).ToArray(), q => q < 0))];
        var neighbours = Array.ConvertAll(form.C, _ => new HashSet<int>());
        foreach (var row in form.Constraints.Rows)
        {
            var members = Array.FindAll(row.Variables, variable => canGain[variable]);
            Array.ForEach(members, member => neighbours[member].UnionWith(members));
        }
        Variables = [.. Enumerable.Range(0, form.N).Where(variable => canGain[variable]).OrderBy(variable => neighbours[variable].Count)];
        Gains = Array.ConvertAll(Variables, variable => -form.C[variable]);
        Words = (Variables.Length + 63) / 64;
        _bits = new ulong[Variables.Length * Words];
        _vertexOf = [.. Enumerable.Repeat(-1, form.N)];
        for (var vertex = 0; vertex < Variables.Length; vertex++)
            _vertexOf[Variables[vertex]] = vertex;
        for (var vertex = 0; vertex < Variables.Length; vertex++)
        {
            foreach (var other in neighbours[Variables[vertex]])
                _bits[(vertex * Words) + (_vertexOf[other] / 64)] |= _vertexOf[other] == vertex ? 0 : 1UL << _vertexOf[other];
        }
    }

    /// <summary>Each vertex's variable.</summary>
    public int[] Variables { get; }

    public double[] Gains { get; }

    /// <summary>The length of a row of bits.</summary>
    public int Words { get; }

    public ReadOnlySpan<ulong> Neighbours(int vertex) => _bits.AsSpan(vertex * Words, Words);

    /// <summary>Sets what a vertex gains together with each other one that it does not conflict with.</summary>
    public void FillPairGains(int vertex, Span<double> gains)
    {
        for (var k = _pairs.Starts[Variables[vertex]]; k < _pairs.Starts[Variables[vertex] + 1]; k++)
        {
            if (_vertexOf[_pairs.Columns[k]] is >= 0 and var other && (Neighbours(vertex)[other / 64] & (1UL << other)) == 0)
                gains[other] = -_pairs.Values[k];
        }
    }

    public bool HasNeighbourIn(int vertex, ulong[] set)
    {
        var common = 0UL;
        for (var w = 0; w < Words; w++)
            common |= _bits[(vertex * Words) + w] & set[w];
        return common != 0;
    }
}
