namespace Quadrille.Solver.Presolve;

/// <summary>
/// The network whose minimum cut is the roof dual of an unconstrained problem (Hammer, Hansen and Simeone; Boros and Hammer). It has a
/// node for each literal, and the source is the literal that is always true. Each term of the objective, written as a cost on two
/// literals differing, is an edge between them and another between their negations. After a maximum flow, a set of literals that no
/// unsaturated arc leaves can be made true at no loss, whatever the other variables are.
/// </summary>
internal sealed class LiteralNetwork
{
    // Node 2 v + 2 is the variable v, and the next its negation. The four arcs of a term are two edges: a, its reverse, and their mirrors.
    private const int Source = 0;
    private const int Sink = 1;
    private const int ArcsPerTerm = 4;

    /// <summary>The capacities add up to less than this power of two.</summary>
    private const int TotalBits = 58;

    private const long Unlimited = 1L << (TotalBits + 2);

    private readonly int _count;
    private readonly MaximumFlow _flow;
    private readonly bool[] _isOpen;

    public LiteralNetwork(MinForm form)
    {
        _count = form.N;
        var pairs = form.Pairs;
        var terms = (pairs.Count / 2) + (3 * form.N);
        var heads = new int[ArcsPerTerm * terms];
        var capacities = new long[heads.Length];
        var scale = Math.ScaleB(1, Math.Min(1000, TotalBits - 3 - Math.ILogB(Math.Max(form.Magnitude, double.Epsilon))));
        var arc = 0;

        // The first terms have no weight until a probe gives them one.
        for (var node = NodeOf(0); node < NodeOf(form.N); node++)
            Add(Source, node, 0);
        for (var i = 0; i < form.N; i++)
        {
            // Twice x_i x_j is x_i + x_j - [x_i differs from x_j], and x_i is [x_i differs from false].
            var field = 2 * (long)(form.C[i] * scale);
            for (var k = pairs.Starts[i]; k < pairs.Starts[i + 1]; k++)
            {
                var weight = (long)(pairs.Values[k] * scale);
                field += weight;
                if (pairs.Columns[k] > i)
                    Add(NodeOf(i), NodeOf(pairs.Columns[k]), -weight);
            }
            Add(Sink, NodeOf(i), field);
        }
        _flow = new MaximumFlow(NodeOf(form.N), heads, capacities);
        _isOpen = new bool[heads.Length];
        Loss = form.IsExact ? 0 : form.Rounding + (2 * terms / scale);

        // A gain from differing is a cost on differing from the negation, less a constant.
        void Add(int first, int second, long weight)
        {
            second ^= weight < 0 ? 1 : 0;
            foreach (var head in (ReadOnlySpan<int>)[second, first, first ^ 1, second ^ 1])
            {
                heads[arc] = head;
                capacities[arc++] = Math.Abs(weight);
            }
        }
    }

    /// <summary>What rounding the data to integers can cost a point that is optimal for them.</summary>
    public double Loss { get; }

    public long Steps { get; private set; }

    /// <summary>For each variable its value in some optimum, or <see cref="Propagation.Free"/>. Null if it was cancelled.</summary>
    public sbyte[]? Solve(CancellationToken token)
    {
        var before = _flow.Steps;
        if (_flow.Push(Source, Sink, token) is null)
            return null;
        Steps += (2 * (_flow.Steps - before)) + (3 * _isOpen.Length);

        // The mean of the flow and its mirror image is a maximum flow too, and treats a literal and its negation alike.
        var residuals = _flow.Residuals;
        for (var arc = 0; arc < residuals.Length; arc++)
            _isOpen[arc] = residuals[arc] > 0 || residuals[arc ^ 2] > 0;
        var reached = Reach();
        var components = StrongComponents.Of(_flow.Starts, _flow.Arcs, _flow.Heads, _isOpen);
        var values = new sbyte[_count];
        for (var i = 0; i < _count; i++)
        {
            var node = NodeOf(i);
            var order = reached[node] ? -1 : reached[node ^ 1] ? 1 : components[node] - components[node ^ 1];
            values[i] = order == 0 ? Propagation.Free : (sbyte)(order < 0 ? 1 : 0);
        }
        return values;
    }

    /// <summary>The same among the points at which a variable has this value. <see cref="Solve"/> must have been called.</summary>
    public sbyte[]? Probe(int variable, bool value, CancellationToken token)
    {
        var residuals = _flow.Residuals;
        var saved = (long[])residuals.Clone();
        var arc = ArcsPerTerm * ((2 * variable) + (value ? 0 : 1));
        residuals[arc] = residuals[arc ^ 2] = Unlimited;
        var values = Solve(token);
        saved.CopyTo(residuals, 0);
        return values;
    }

    private static int NodeOf(int variable) => (2 * variable) + 2;

    private bool[] Reach()
    {
        var reached = new bool[NodeOf(_count)];
        var open = new Stack<int>([Source]);
        reached[Source] = true;
        while (open.TryPop(out var node))
        {
            for (var k = _flow.Starts[node]; k < _flow.Starts[node + 1]; k++)
            {
                var arc = _flow.Arcs[k];
                if (!_isOpen[arc] || reached[_flow.Heads[arc]])
                    continue;
                reached[_flow.Heads[arc]] = true;
                open.Push(_flow.Heads[arc]);
            }
        }
        return reached;
    }
}
