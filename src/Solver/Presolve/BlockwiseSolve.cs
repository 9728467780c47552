namespace Quadrille.Solver.Presolve;

/// <summary>
/// Solves an unconstrained problem by reducing its graph and solving each block as a problem of its own, the smallest first.
/// The blocks' solutions are put together, and their bounds added up, whenever one of them changes.
/// </summary>
internal sealed class BlockwiseSolve
{
    private readonly SolveMonitor _monitor;
    private readonly SpinGraph _graph;
    private readonly List<Block> _blocks;
    private readonly Lock _lock = new();

    public BlockwiseSolve(SolveMonitor monitor)
    {
        (_monitor, _graph) = (monitor, new SpinGraph(monitor.Form));
        _graph.Reduce(monitor.Token);
        var start = new bool[_graph.Size];
        foreach (var one in monitor.Best ?? [])
            start[one + 1] = true;
        _blocks = [.. Blocks.Of(_graph).Select(vertices => new Block(_graph, vertices, start))];
    }

    /// <summary>Runs <paramref name="solveBlock"/> on a monitor for each block.</summary>
    public void Run(Action<SolveMonitor> solveBlock)
    {
        (_monitor.Algorithm, _monitor.RootBound) = ("reductions", null);
        var left = _blocks.Sum(block => block.Vertices.Length - 1);
        if (left < _monitor.Form.N - 1 || _blocks.Count > 1)
            _monitor.Journal.Note($"{left} of {_monitor.Form.N} variables left in {_blocks.Count} block{(_blocks.Count == 1 ? "" : "s")}");
        Combine(withSolution: true);
        foreach (var block in _blocks.OrderBy(block => block.Vertices.Length).TakeWhile(_ => !_monitor.ShouldStop))
        {
            // Weights are twice the form's, and the blocks share half of what a proof may leave open.
            var tolerance = _monitor.Form.IsExact ? 0 : _monitor.Form.Tolerance(_monitor.Incumbent) / _blocks.Count;
            var form = new MinForm(block.ToProblem(), _ => tolerance);
            var progress = new Watcher(this, block);
            var settings = new SolveSettings { Seed = _monitor.Settings.Seed, Threads = _monitor.Settings.Threads };
            using var part = progress.Part = new SolveMonitor(form, settings, progress, _monitor, _monitor.Token)
            {
                BoundOfWhole = bound => double.IsFinite(bound) ? Total(each => each == block ? form.BoundToOriginal(bound) : each.Bound) : bound,
            };
            part.Offer(block.Ones);
            solveBlock(part);
            (_monitor.Algorithm, block.RootBound) = (part.Algorithm, part.RootBound is { } root ? form.ToUnits(root) : block.Bound);
        }
        _monitor.RootBound = Total(block => Math.Min(block.RootBound ?? block.Bound, block.Bound));
        Combine(withSolution: true);
    }

    private double Total(Func<Block, double> bound) => ((_graph.Constant + _blocks.Sum(bound)) / 2) - (_monitor.Form.IsExact ? 0 : 1e-14 * _monitor.Form.Magnitude);

    private void Combine(bool withSolution)
    {
        if (withSolution)
        {
            var sides = new bool[_graph.Size];
            foreach (var block in _blocks)
            {
                // The block's own reference is its last vertex, and its first must keep the side that it already has.
                var own = new bool[block.Vertices.Length];
                Array.ForEach(block.Ones, one => own[block.PositionOf(one)] = true);
                var swap = own[0] != sides[block.Vertices[0]];
                foreach (var (position, vertex) in block.Vertices.Index())
                    sides[vertex] = own[position] != swap;
            }
            _monitor.Offer(_graph.Complete(sides));
        }
        _monitor.RaiseBound(Total(block => block.Bound));
    }

    /// <summary>Passes a block's progress on. With many blocks, only the last change of a small one is worth the pass over the whole graph.</summary>
    private sealed class Watcher(BlockwiseSolve whole, Block block) : IProgress<TracePoint>
    {
        public SolveMonitor Part { get; set; } = null!;

        public void Report(TracePoint value)
        {
            lock (whole._lock)
            {
                var hasImproved = !ReferenceEquals(Part.Best ?? block.Ones, block.Ones);
                (block.Ones, block.Bound) = (Part.Best ?? block.Ones, Math.Max(block.Bound, value.Bound ?? double.NegativeInfinity));
                if (20 * block.Vertices.Length > whole._graph.Size || whole._blocks.Count < 20)
                    whole.Combine(hasImproved);
            }
        }
    }

    /// <summary>A block, whose most heavily tied vertex is its reference. Its variables are the others.</summary>
    private sealed class Block
    {
        private readonly List<Entry> _edges;
        private readonly int _reference;

        public Block(SpinGraph graph, int[] vertices, bool[] start)
        {
            var positions = vertices.Index().ToDictionary(vertex => vertex.Item, vertex => vertex.Index);
            // The first vertex may have many edges in other blocks, so the edges are listed from their later ends.
            _edges = [.. vertices.Index().Skip(1).SelectMany(vertex => graph.EdgesOf(vertex.Item)
                .Where(edge => positions.GetValueOrDefault(edge.Key, int.MaxValue) < vertex.Index).Select(edge => new Entry(vertex.Index, positions[edge.Key], edge.Value)))];
            var ties = new double[vertices.Length];
            _edges.ForEach(edge => (ties[edge.Row], ties[edge.Column]) = (ties[edge.Row] + Math.Abs(edge.Value), ties[edge.Column] + Math.Abs(edge.Value)));
            (Vertices, _reference, Bound) = (vertices, Array.IndexOf(ties, ties.Max()), _edges.Sum(edge => Math.Min(0, edge.Value)));
            Ones = [.. Enumerable.Range(0, vertices.Length - 1).Where(variable => start[vertices[PositionOf(variable)]] != start[vertices[_reference]])];
        }

        public int[] Vertices { get; }

        public int[] Ones { get; set; }

        public double Bound { get; set; }

        public double? RootBound { get; set; }

        public int PositionOf(int variable) => variable < _reference ? variable : variable + 1;

        public Problem ToProblem()
        {
            var (linear, pairs) = (new double[Vertices.Length - 1], new List<Entry>());
            foreach (var (a, b, weight) in _edges)
            {
                int[] ends = [.. new[] { a, b }.Where(end => end != _reference).Select(end => end < _reference ? end : end - 1)];
                Array.ForEach(ends, end => linear[end] += weight);
                if (ends is [var i, var j])
                    pairs.Add(new Entry(i, j, -2 * weight));
            }
            return new Problem(Sense.Min, 0, linear, SparseMatrix.FromEntries(linear.Length, [.. pairs]), [], null);
        }
    }
}
