using System.Runtime.CompilerServices;
using Quadrille.Problems.Generators;
using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Semidefinite.Sparse;

/// <summary>
/// The plain semidefinite bound in sparse storage, by the mixing method of Wang, Chang and Kolter: each vertex's unit vector in turn goes
/// where its neighbours pull it. With w the weights of a <see cref="SpinGraph"/>, the value is (sum of w - s'Ws / 2) / 4. The lengths
/// y of the pulls nearly make Diag(y) - W semidefinite, and once a shift of y is proved to, s'Ws is at most their sum.
/// </summary>
internal sealed unsafe class MixingSolver : ReplayingNodeSolver
{
    /// <summary>A vector goes this many times as far as its pull asks, which speeds up the slow waves.</summary>
    private const float OverRelaxation = 1.8f;

    private const int Period = 50;
    private const int MostSweeps = 3000;

    /// <summary>The sweeps end once a period adds less than this share to the pulls.</summary>
    private const double Convergence = 2e-6;

    /// <summary>The first shift that is tried, as a share of the mean pull, and the factor between tries.</summary>
    private const double FirstShift = 1e-3;
    private const double ShiftGrowth = 4;

    private readonly SolveMonitor _monitor;
    private readonly SparseMatrix _weights;
    private readonly float[] _scaled;
    private readonly double _scale;
    private readonly Arena _arena = new();
    private readonly SparseDefiniteness _definiteness = new();
    private readonly List<double> _bounds = [];
    private readonly float* _vectors;
    private readonly sbyte[] _signs;
    private double _work;

    public MixingSolver(SolveMonitor monitor, SpinGraph graph)
    {
        _monitor = monitor;
        var edges = Enumerable.Range(0, graph.Size).SelectMany(a => graph.EdgesOf(a).Select(edge => new Entry(a, edge.Key, edge.Value)));
        _weights = SparseMatrix.FromEntries(graph.Size, [.. edges]);
        _scale = _weights.Count == 0 ? 1 : Math.ScaleB(1, -Math.ILogB(_weights.Values.Average(Math.Abs)));
        _scaled = Array.ConvertAll(_weights.Values, weight => (float)(weight * _scale));
        _signs = new sbyte[graph.Size];
        _vectors = _arena.Take<float>(graph.Size * Point<Rank32>.Rank);
        var random = new SplitMix64(3);
        for (var k = 0; k < graph.Size * Point<Rank32>.Rank; k++)
            _vectors[k] = (float)random.Unit() - 0.5f;
        for (var vertex = 0; vertex < graph.Size; vertex++)
            Place(vertex, Vector(vertex));
    }

    public override double? Work => _work + _definiteness.Work;

    public static double WorkOfSweep(MinForm form) => 3e-6 * (form.PairCount + (10.0 * form.N));

    public override double Solve(int depth, Branches children)
    {
        Array.Clear(_signs);
        _signs[0] = 1;
        Decisions.ForEach(decision => _signs[decision.Variable + 1] = (sbyte)(decision.Value ? -1 : 1));
        var free = Enumerable.Range(0, _signs.Length).Where(vertex => _signs[vertex] == 0).ToList();
        if (free.Count > 0)
            Mix();
        _monitor.Offer([.. Enumerable.Range(0, _signs.Length - 1).Where(i => _signs[i + 1] < 0 || (_signs[i + 1] == 0 && Lean(i + 1) < 0))]);
        if (free.Count == 0)
            return _monitor.PrunedBound;

        var bound = Math.Max(Certify(), depth == 0 ? double.NegativeInfinity : _bounds[depth - 1]);
        _bounds.RemoveRange(depth, _bounds.Count - depth);
        _bounds.Add(bound);
        if (bound > _monitor.Cutoff)
            return bound;
        var branch = free.MaxBy(vertex => Pull(vertex).Dot(Vector(vertex)) * (1.001 - Math.Abs(Lean(vertex))));
        children.Add(new Decision(branch - 1, Lean(branch) < 0), bound);
        children.Add(new Decision(branch - 1, !(Lean(branch) < 0)), bound);
        return bound;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Point<Rank32> Vector(int vertex) => Point<Rank32>.Load(_vectors, vertex);

    private float Lean(int vertex) => Vector(vertex).Dot(Vector(0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(int vertex, Point<Rank32> direction)
    {
        if (direction.Dot(direction) is > 1e-30f and < float.PositiveInfinity and var square)
            direction.Times(1 / MathF.Sqrt(square)).Store(_vectors, vertex);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Point<Rank32> Pull(int vertex)
    {
        var sum = default(Point<Rank32>);
        for (var k = _weights.Starts[vertex]; k < _weights.Starts[vertex + 1]; k++)
            sum = sum.Plus(_scaled[k], Vector(_weights.Columns[k]));
        return sum;
    }

    /// <summary>The reference stays where it is, and the fixed vertices with it.</summary>
    private void Mix()
    {
        for (var vertex = 1; vertex < _signs.Length; vertex++)
        {
            if (_signs[vertex] != 0)
                Vector(0).Times(_signs[vertex]).Store(_vectors, vertex);
        }
        var last = 0.0;
        for (var sweep = 1; sweep <= MostSweeps && !_monitor.ShouldStop; sweep++)
        {
            var total = Sweep();
            _work += WorkOfSweep(_monitor.Form);
            if (sweep % Period != 0)
                continue;
            _monitor.Interlude?.Invoke();
            if (Math.Abs(total - last) <= Convergence * total)
                return;
            last = total;
        }
    }

    /// <summary>Returns the sum of the pulls' lengths.</summary>
    [MethodImpl(Lanes.Hot)]
    private double Sweep()
    {
        var total = 0.0;
        for (var vertex = 1; vertex < _signs.Length; vertex++)
        {
            if (_signs[vertex] != 0)
                continue;
            var pull = Pull(vertex);
            var length = MathF.Sqrt(pull.Dot(pull));
            Place(vertex, pull.Plus(length * ((1 / OverRelaxation) - 1), Vector(vertex)));
            total += length;
        }
        return total;
    }

    /// <summary>A fixed vertex is merged into the reference, and its own row is left with a 1 on the diagonal.</summary>
    private double Certify()
    {
        var n = _signs.Length;
        var (merged, constant) = Merge();
        var pulls = new double[n];
        for (var vertex = 0; vertex < n; vertex++)
            pulls[vertex] = -merged[vertex].Sum(entry => entry.Value * Vector(vertex).Dot(Vector(entry.Key)));
        var count = 1 + _signs.AsSpan().Count((sbyte)0);
        var trace = pulls.Sum(Math.Abs);
        var size = _weights.Values.Sum(Math.Abs) + (_monitor.Form.Magnitude * (_monitor.Form.IsExact ? 0 : 4));
        for (var shift = FirstShift * (1 + trace) / count; shift < (1 + trace) / count && !_monitor.ShouldStop; shift *= ShiftGrowth)
        {
            double[] diagonal = [.. pulls.Select((pull, vertex) => vertex == 0 || _signs[vertex] == 0 ? pull + shift : 1)];
            if (!_definiteness.HasFactor([.. merged.Select(row => new Dictionary<int, double>(row))], diagonal, _monitor.Token))
                continue;
            var most = pulls.Sum() + (count * (shift + Cholesky.Rounding(n, 2 * (1 + trace))));
            return ((constant - (most / _scale)) / 8) - (1e-15 * (n + 4) * size);
        }
        return double.NegativeInfinity;
    }

    /// <summary>The scaled -W of the node, and what the sum of w is worth beside it, counted in both directions.</summary>
    private (Dictionary<int, double>[] Rows, double Constant) Merge()
    {
        var rows = Array.ConvertAll(_signs, _ => new Dictionary<int, double>());
        var constant = default(CompensatedSum);
        for (var a = 0; a < rows.Length; a++)
        {
            for (var k = _weights.Starts[a]; k < _weights.Starts[a + 1]; k++)
            {
                var b = _weights.Columns[k];
                var weight = _weights.Values[k];
                constant.Add(weight * (1 - (_signs[a] * _signs[b])));
                if (_signs[a] != 0)
                    continue;
                var (other, sign) = _signs[b] == 0 ? (b, 1) : (0, _signs[b]);
                rows[a][other] = rows[a].GetValueOrDefault(other) - (sign * weight * _scale);
            }
            if (rows[a].TryGetValue(0, out var toReference))
                rows[0][a] = toReference;
        }
        return (rows, constant.Value);
    }
}
