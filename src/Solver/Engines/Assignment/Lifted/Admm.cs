using System.Numerics;
using System.Runtime.CompilerServices;
using static Quadrille.Solver.Numerics.Lanes;

namespace Quadrille.Solver.Engines.Assignment.Lifted;

/// <summary>
/// The alternating direction method on the doubly non-negative relaxation, after Oliveira, Wolkowicz and Xu. One step projects onto
/// the semidefinite matrices VRV' of trace m on the <see cref="Face"/>, and the other onto the Y that are not negative and are zero where two
/// cells exclude each other. It works in single precision, and only proposes a split of a <see cref="LiftedNode"/>.
/// </summary>
internal sealed unsafe class Admm
{
    /// <summary>G moves by this share after each of the two projections, as in the splitting of Peaceman and Rachford (Graham and others).</summary>
    private const float StepLength = 0.95f;

    /// <summary>The penalty is this over m, times the norm of the objective on the face.</summary>
    private const double Penalty = 2.5;

    private readonly Arena _arena = new();
    private readonly LargestEigenpairs _eigenpairs;
    private readonly float* _objective;
    private readonly float* _whole;
    private readonly float* _reduced;
    private readonly float* _factor;
    private readonly float* _projection;
    private readonly float* _ceilings;
    private readonly float[] _roots;
    private readonly double[] _costs;
    private LiftedNode _node = null!;
    private int _order;

    public Admm(int capacity)
    {
        var cells = capacity * capacity;
        var entries = (cells + LargestEigenpairs.Strip) * (LiftedNode.WidthFor(capacity) + LargestEigenpairs.Strip);
        _eigenpairs = new LargestEigenpairs(Face.Order(capacity));
        _objective = _arena.Take<float>(entries);
        _whole = _arena.Take<float>(entries);
        _reduced = _arena.Take<float>(entries);
        _factor = _arena.Take<float>(entries);
        _projection = _arena.Take<float>(entries);
        _ceilings = _arena.Take<float>(entries);
        _roots = new float[cells];
        _costs = new double[cells];
    }

    /// <summary>After a step, the lower triangle of a G for which <see cref="LiftedNode.Least"/> holds but for rounding.</summary>
    public float* Proposal => _projection;

    /// <summary>As an <see cref="Search.Attempt"/> counts it.</summary>
    public static double WorkOfStep(int m) => (3.5e-8 * Math.Pow(m, 6)) + (8e-6 * Math.Pow(m, 4));

    /// <summary>A node that has inherited no split gets a first one.</summary>
    [MethodImpl(Hot)]
    public void Load(LiftedNode node, bool isWarm)
    {
        var (m, width) = (node.Size, node.Width);
        _node = node;
        _order = Face.Order(m);
        for (var cell = 0; cell < node.Cells; cell++)
        {
            node.Costs(cell, _costs);
            for (var other = 0; other < width; other++)
                _whole[(cell * width) + other] = other < node.Cells ? (float)_costs[other] : 0;
        }
        SetCeilings();
        Face.Reduce(m, _whole, width, _objective, width);
        var corner = _objective + ((_order - 1) * (width + 1));
        if (!isWarm)
            node.Corner = *corner;
        *corner -= (float)node.Corner;
        if (!isWarm)
            StartCold();
        for (var at = 0; at < _order * width; at += Vector<float>.Count)
            At(_objective + at) *= (float)(1 / node.Unit);
    }

    /// <summary>The error of a step that is not <paramref name="precise"/> is no harm to the next, but would be to a bound.</summary>
    [MethodImpl(Hot)]
    public void Step(bool precise)
    {
        var (m, width) = (_node.Size, _node.Width);
        MirrorSum();
        Face.Reduce(m, _whole, width, _reduced, width);
        for (var i = 0; i < _order; i++)
        {
            for (var k = 0; k <= i; k += Vector<float>.Count)
                At(_reduced + (i * width) + k) -= At(_objective + (i * width) + k);
        }
        _eigenpairs.Start(_reduced, _order, width);
        var rank = KeepLargest();
        var stride = (((rank + LargestEigenpairs.Strip - 1) / LargestEigenpairs.Strip) * LargestEigenpairs.Strip) + Vector<float>.Count;
        _eigenpairs.Vectors(_roots.AsSpan(0, rank), _factor, stride, precise);
        Face.Expand(m, _factor, stride, rank);
        Tile.Square(_factor, stride, _node.Cells, rank, _whole, _projection, width);
        Update();
    }

    private void StartCold()
    {
        var node = _node;
        var square = 0.0;
        for (var i = 0; i < _order; i++)
        {
            foreach (var entry in new Span<float>(_objective + (i * node.Width), _order))
                square += (double)entry * entry;
        }
        node.Unit = Math.Max(1, Penalty * Math.Sqrt(square) / node.Size);
        for (var cell = 0; cell < node.Cells; cell++)
        {
            for (var at = cell * node.Width; at < (cell * node.Width) + cell; at++)
                node.Y[at] = _ceilings[at] / (node.Size * (node.Size - 1));
            node.Y[cell * (node.Width + 1)] = 1f / node.Size;
            new Span<float>(node.G + (cell * node.Width), node.Width).Clear();
        }
    }

    /// <summary>The most that each entry of Y may be: 0 or 1.</summary>
    [MethodImpl(Hot)]
    private void SetCeilings()
    {
        var (m, width) = (_node.Size, _node.Width);
        for (var cell = 0; cell < _node.Cells; cell++)
        {
            var row = _ceilings + (cell * width);
            var own = _node.IsForbidden(cell) ? 0 : 1;
            new Span<float>(row, width).Clear();
            for (var other = 0; other < cell - (cell % m); other++)
                row[other] = own * _ceilings[other * (width + 1)];
            for (var other = cell % m; other < cell; other += m)
                row[other] = 0;
            row[cell] = own;
        }
    }

    /// <summary>Y + G, with both its triangles.</summary>
    [MethodImpl(Hot)]
    private void MirrorSum()
    {
        var width = _node.Width;
        for (var i = 0; i < _node.Cells; i++)
        {
            for (var at = i * width; at <= (i * width) + i; at += Vector<float>.Count)
                At(_whole + at) = At(_node.Y + at) + At(_node.G + at);
        }
        Tile.Mirror(_whole, _node.Cells, width);
    }

    /// <summary>Lowers all eigenvalues by the level at which the positive ones add up to m. Returns how many those are.</summary>
    private int KeepLargest()
    {
        var rank = 0;
        var sum = 0.0;
        for (; rank < _order; rank++)
        {
            if (rank == _eigenpairs.Values.Length)
                _eigenpairs.FindMoreValues();
            if (rank > 0 && _eigenpairs.Values[rank] <= (sum - _node.Size) / rank)
                break;
            sum += _eigenpairs.Values[rank];
        }
        var level = (sum - _node.Size) / rank;
        for (var k = 0; k < rank; k++)
            _roots[k] = (float)Math.Sqrt(Math.Max(0, _eigenpairs.Values[k] - level));
        _node.Least = -level * _node.Unit;
        return rank;
    }

    /// <summary>The step in Y and that in G. What the projection has left over is the <see cref="Proposal"/>.</summary>
    [MethodImpl(Hot)]
    private void Update()
    {
        var width = _node.Width;
        float* y = _node.Y, g = _node.G;
        for (var i = 0; i < _node.Cells; i++)
        {
            for (var at = i * width; at <= (i * width) + i; at += Vector<float>.Count)
            {
                var projected = At(_projection + at);
                var residual = At(y + at) - projected;
                var half = At(g + at) + (residual * StepLength);
                var next = Vector.MinNative(Vector.MaxNative(projected - half, default), At(_ceilings + at));
                At(_projection + at) = At(g + at) + residual;
                At(y + at) = next;
                At(g + at) = half + ((next - projected) * StepLength);
            }
        }
    }
}
