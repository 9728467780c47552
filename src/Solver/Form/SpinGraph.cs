namespace Quadrille.Solver.Form;

/// <summary>
/// An unconstrained problem as a graph: the value is the weight of the edges whose ends are on different sides. Vertex 0 is a reference, and
/// x_i = 1 means that vertex i + 1 is on its other side. Weights are twice the form's, which keeps them integer.
/// Reductions remove vertices whose side follows from their neighbours', as in Rehfeldt, Koch and Shinano's presolve.
/// </summary>
internal sealed class SpinGraph
{
    private readonly Dictionary<int, double>[] _edges;

    // In the order of removal: each vertex with the edges it then had, whose weights decide its side.
    private readonly List<(int Vertex, KeyValuePair<int, double>[] Edges)> _removed = [];

    public SpinGraph(MinForm form)
    {
        _edges = [.. Enumerable.Range(0, form.N + 1).Select(_ => new Dictionary<int, double>())];
        for (var i = 0; i < form.N; i++)
        {
            // 2 x_i x_j = x_i + x_j - [x_i differs from x_j].
            var toReference = 2 * form.C[i];
            for (var k = form.Pairs.Starts[i]; k < form.Pairs.Starts[i + 1]; k++)
                (_edges[i + 1][form.Pairs.Columns[k] + 1], toReference) = (-form.Pairs.Values[k], toReference + form.Pairs.Values[k]);
            Add(0, i + 1, toReference);
        }
    }

    /// <summary>What the removed vertices add to every value.</summary>
    public double Constant { get; private set; }

    public int Size => _edges.Length;

    public IReadOnlyDictionary<int, double> EdgesOf(int vertex) => _edges[vertex];

    /// <summary>Removes vertices until no rule applies. Some optimum always survives.</summary>
    public void Reduce(CancellationToken token)
    {
        var (open, isOpen) = (new Queue<int>(Enumerable.Range(0, Size)), Enumerable.Repeat(true, Size).ToArray());
        while (!token.IsCancellationRequested && open.TryDequeue(out var vertex))
        {
            isOpen[vertex] = false;
            if (_edges[vertex].Count == 0 || _edges[vertex].ToArray() is var edges && !(Eliminate(vertex, edges) || Merge(vertex, edges)))
                continue;
            foreach (var (neighbour, _) in edges.Where(edge => !isOpen[edge.Key]))
            {
                open.Enqueue(neighbour);
                isOpen[neighbour] = true;
            }
        }
    }

    /// <summary>Gives the removed vertices their best sides, last first, and returns the variables at 1.</summary>
    public int[] Complete(bool[] sides)
    {
        foreach (var (vertex, edges) in Enumerable.Reverse(_removed))
            sides[vertex] = edges.Sum(edge => sides[edge.Key] ? edge.Value : -edge.Value) > 0;
        return [.. Enumerable.Range(0, Size - 1).Where(i => sides[i + 1] != sides[0])];
    }

    /// <summary>The best that a vertex of degree up to three can add depends on its neighbours' sides as edges between them would.</summary>
    private bool Eliminate(int vertex, KeyValuePair<int, double>[] edges)
    {
        if (edges.Length > 3)
            return false;
        var total = edges.Sum(edge => edge.Value);
        var together = Math.Min(0, total);
        var apart = Array.ConvertAll(edges, edge => Math.Min(edge.Value, total - edge.Value) - together);
        Remove(vertex, edges, edges);
        Constant += together;
        if (edges.Length == 2)
            Add(edges[0].Key, edges[1].Key, apart[0]);
        for (var k = 0; k < 3 && edges.Length == 3; k++)
            Add(edges[(k + 1) % 3].Key, edges[(k + 2) % 3].Key, (apart.Sum() / 2) - apart[k]);
        return true;
    }

    /// <summary>An edge that outweighs all the vertex's others is cut, or not, as its sign asks, so the vertex merges with that neighbour.</summary>
    private bool Merge(int vertex, KeyValuePair<int, double>[] edges)
    {
        var heaviest = edges.MaxBy(edge => Math.Abs(edge.Value));
        if (2 * Math.Abs(heaviest.Value) < edges.Sum(edge => Math.Abs(edge.Value)))
            return false;
        Remove(vertex, edges, [heaviest]);
        foreach (var (neighbour, weight) in edges)
        {
            Constant += heaviest.Value < 0 ? weight : 0;
            if (neighbour != heaviest.Key)
                Add(heaviest.Key, neighbour, heaviest.Value < 0 ? -weight : weight);
        }
        return true;
    }

    private void Remove(int vertex, KeyValuePair<int, double>[] edges, KeyValuePair<int, double>[] deciding)
    {
        _removed.Add((vertex, deciding));
        _edges[vertex].Clear();
        foreach (var (neighbour, _) in edges)
            _edges[neighbour].Remove(vertex);
    }

    private void Add(int a, int b, double weight)
    {
        if ((_edges[a][b] = _edges[b][a] = _edges[a].GetValueOrDefault(b) + weight) != 0)
            return;
        _edges[a].Remove(b);
        _edges[b].Remove(a);
    }
}
