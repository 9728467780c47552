using System.Numerics;
using System.Runtime.CompilerServices;
using Quadrille.Solver.Search;
using static Quadrille.Solver.Numerics.Lanes;

namespace Quadrille.Solver.Engines.Groups;

/// <summary>
/// The nodes of a problem in groups. A node closes the cells that do not fit, raises its bound by the <see cref="GroupAscent"/> while
/// that promises to prune it, and branches on the group whose children have the least gap left. Of the interchangeable labels that no
/// chosen cell bears, only one gets a child.
/// </summary>
internal sealed unsafe class GroupSolver(SolveMonitor monitor, Cells cells, Capacities capacities, CellCosts costs, LabelSymmetry symmetry)
    : NodeSolver
{
    /// <summary>A node branches when this many more sweeps at its present pace would not prune it.</summary>
    private const double Patience = 6;

    private const double StepDecay = 0.97;
    private const int LeastSweeps = 2;
    private const int RootSweeps = 100;
    private const int MostSweeps = 200;
    private const double LeastImportance = 0.2;
    private const double WorkPerStep = 3e-6;

    private readonly Arena _arena = new();
    private readonly List<GroupNode> _nodes = [];
    private readonly GroupAscent _ascent = new(cells, capacities, costs);
    private readonly bool[] _isClassUsed = new bool[symmetry.Count];
    private readonly bool[] _hasOrbitChild = new bool[symmetry.Count];
    private readonly long[] _lightest = new long[cells.Groups];
    private readonly double[] _importance = Importance(cells, costs);
    private long _termsFitted;

    public override int NodesPerMillisecond => Math.Max(1, 500_000 / (cells.Count * cells.Count));

    public override double? Work => WorkPerStep * (_ascent.Steps + _termsFitted);

    /// <summary>The largest integer bound that does not prune. With no solution yet, it is above every point's value.</summary>
    private long Limit => (long)Math.Clamp(Math.Floor(((monitor.Cutoff + costs.Error) * costs.Scale) + 1e-6), -costs.Cap, costs.Cap / 2);

    public override void Reset()
    {
        var root = NodeAt(0);
        root.Clear();
        root.FreeCount = cells.Groups;
        root.Fixed = 0;
        Array.Fill(root.Chosen, GroupNode.Unchosen);
        Array.Fill(root.Floors, -costs.Cap);
        for (var g = 0; g < cells.Groups; g++)
        {
            root.IsFree[g] = -1;
            root.OpenCounts[g] = cells.OfGroup[g].Length;
            foreach (var cell in cells.OfGroup[g])
            {
                root.IsOpen[cell] = -1;
                root.Linear[cell] = costs.Linear[cell];
            }
        }
        for (var r = 0; r < capacities.All.Length; r++)
            root.Rooms[r] = capacities.All[r].Room;
        _ascent.Start(root);
    }

    [MethodImpl(Hot)]
    public override bool Enter(int depth, Decision decision)
    {
        var parent = _nodes[depth];
        var cell = cells.FromDecision(decision.Variable);
        var group = cell % cells.Width;
        // Another walk may have had to branch where this one's bound left no choice.
        if (parent.Chosen[group] != cell && parent.IsOpen[cell] == 0)
            return false;
        var child = NodeAt(depth + 1);
        parent.CopyTo(child);
        if (parent.Chosen[group] != cell)
            Choose(child, cell, group);
        return true;
    }

    [MethodImpl(Hot)]
    public override double Solve(int depth, Branches children)
    {
        var node = _nodes[depth];
        var limit = Limit;
        var bound = -(long)costs.Cap;
        var leastSweeps = depth == 0 ? RootSweeps : LeastSweeps;
        do
        {
            if (!Propagate(node))
                return monitor.PrunedBound;
            if (node.FreeCount == 0)
            {
                Offer(node);
                return monitor.PrunedBound;
            }
            bound = Math.Max(bound, Ascend(node, limit, leastSweeps));
            if (bound > limit)
                return monitor.PrunedBound;
            leastSweeps = 1;
        }
        while (node.OpenCounts.AsSpan().Contains(1));
        Branch(node, bound, limit, children);
        return ToForm(bound);
    }

    /// <summary>Choosing in a group with large pair costs turns the most of the objective into linear costs, on which the bound is tight.</summary>
    private static double[] Importance(Cells cells, CellCosts costs)
    {
        var sizes = new double[cells.Groups];
        for (var g = 0; g < cells.Groups; g++)
        {
            foreach (var cell in cells.OfGroup[g])
            {
                for (var other = 0; other < cells.Count; other++)
                    sizes[g] += other % cells.Width == g || costs.With(cell)[other] > costs.Cap ? 0 : Math.Abs(costs.With(cell)[other]);
            }
        }
        var mean = sizes.Average() + 1e-9;
        return Array.ConvertAll(sizes, size => LeastImportance + (size / mean));
    }

    private double ToForm(long bound) => (bound / costs.Scale) - costs.Error;

    /// <summary>After the least number of sweeps, it stops when the gap would not close soon at the present pace.</summary>
    [MethodImpl(Hot)]
    private long Ascend(GroupNode node, long limit, int leastSweeps)
    {
        var bound = _ascent.Begin(node);
        var best = bound;
        var pace = 0.0;
        var stepSize = 1.0;
        for (var sweep = 0; sweep < MostSweeps && best <= limit && (sweep < leastSweeps || Patience * pace >= limit - best); sweep++)
        {
            monitor.Interlude?.Invoke();
            var next = _ascent.Sweep(node, bound, limit, stepSize, isBackward: sweep % 2 == 1);
            pace = sweep == 0 ? next - bound : (pace + next - bound) / 2;
            bound = next;
            best = Math.Max(best, bound);
            stepSize *= StepDecay;
        }
        return best;
    }

    [MethodImpl(Hot)]
    private void Choose(GroupNode node, int cell, int group)
    {
        node.Chosen[group] = cell;
        node.Fixed += node.Linear[cell];
        node.IsFree[group] = 0;
        node.FreeCount--;
        node.OpenCounts[group] = 0;
        foreach (var own in cells.OfGroup[group])
            node.IsOpen[own] = 0;
        for (var k = 0; k < cells.Count; k += Vector<int>.Count)
            At(node.Linear + k) += At(costs.With(cell) + k);
        foreach (var (r, weight) in capacities.Of[cell])
            node.Rooms[r] -= weight;
    }

    /// <summary>Closes the cells that do not fit, and chooses those that are left alone. Returns false if no completion fits.</summary>
    [MethodImpl(Hot)]
    private bool Propagate(GroupNode node)
    {
        for (var hasChanged = true; hasChanged;)
        {
            for (var r = 0; r < node.Rooms.Length; r++)
            {
                if (!Fit(node, capacities.All[r].Terms, node.Rooms[r]))
                    return false;
            }
            var lone = node.OpenCounts.AsSpan().IndexOf(1);
            hasChanged = lone >= 0;
            if (hasChanged)
                Choose(node, FirstOpen(node, lone), lone);
        }
        return true;
    }

    /// <summary>A group whose open cells all weigh something takes at least the lightest.</summary>
    [MethodImpl(Hot)]
    private bool Fit(GroupNode node, (int Cell, int Group, long Weight)[] terms, long room)
    {
        _termsFitted += terms.Length;
        for (var k = 0; k < terms.Length;)
        {
            var group = terms[k].Group;
            var open = 0;
            var lightest = long.MaxValue;
            for (; k < terms.Length && terms[k].Group == group; k++)
            {
                open -= node.IsOpen[terms[k].Cell];
                lightest = node.IsOpen[terms[k].Cell] == 0 ? lightest : Math.Min(lightest, terms[k].Weight);
            }
            room -= _lightest[group] = open > 0 && open == node.OpenCounts[group] ? lightest : 0;
        }
        if (room < 0)
            return false;
        foreach (var (cell, group, weight) in terms)
        {
            if (weight - _lightest[group] > room && node.IsOpen[cell] != 0)
                node.Close(cell, group);
        }
        return true;
    }

    private int FirstOpen(GroupNode node, int group)
    {
        var cell = group;
        while (node.IsOpen[cell] == 0)
            cell += cells.Width;
        return cell;
    }

    [MethodImpl(Hot)]
    private void Branch(GroupNode node, long bound, long limit, Branches children)
    {
        Array.Clear(_isClassUsed);
        foreach (var cell in node.Chosen)
        {
            if (cell != GroupNode.Unchosen && symmetry.ClassOf[cell] != LabelSymmetry.NoClass)
                _isClassUsed[symmetry.ClassOf[cell]] = true;
        }
        var best = -1;
        var bestScore = double.PositiveInfinity;
        for (var g = 0; g < cells.Groups; g++)
        {
            if (node.IsFree[g] == 0)
                continue;
            var score = 0.0;
            Array.Clear(_hasOrbitChild);
            foreach (var cell in cells.OfGroup[g])
            {
                var gap = (limit + 1.0 - Math.Max(bound, node.Floors[cell])) / (limit + 1.0 - bound);
                score += NeedsChild(node, cell) ? gap * gap : 0;
            }
            score /= _importance[g];
            if (score >= bestScore)
                continue;
            best = g;
            bestScore = score;
        }
        Array.Clear(_hasOrbitChild);
        foreach (var cell in cells.OfGroup[best])
        {
            if (NeedsChild(node, cell))
                children.Add(new Decision(cells.ToDecision(cell), true), ToForm(Math.Max(bound, node.Floors[cell])));
        }
    }

    /// <summary>A solution with an unused label here is, with two labels swapped, one with the first such label of its orbit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool NeedsChild(GroupNode node, int cell)
    {
        var label = symmetry.ClassOf[cell];
        if (node.IsOpen[cell] == 0 || label == LabelSymmetry.NoClass || _isClassUsed[label])
            return node.IsOpen[cell] != 0;
        var isFirst = !_hasOrbitChild[symmetry.OrbitOf[label]];
        _hasOrbitChild[symmetry.OrbitOf[label]] = true;
        return isFirst;
    }

    private void Offer(GroupNode node) =>
        monitor.Offer([.. node.Chosen.Select(cell => cells.VariableAt[cell]).Where(variable => variable != Cells.None).Order()]);

    private GroupNode NodeAt(int depth)
    {
        if (_nodes.Count == depth)
            _nodes.Add(new GroupNode(_arena, cells, capacities));
        return _nodes[depth];
    }
}
