using System.Numerics;
using System.Runtime.CompilerServices;
using static Quadrille.Solver.Numerics.Lanes;

namespace Quadrille.Solver.Engines.Groups;

/// <summary>
/// The level-1 RLT bound of Adams and Sherali on groups with capacities, by dual ascent, after Hahn and others' for generalised
/// assignments. Each cell a multiplies every priced row, and that product is added with a multiplier mu[a, r]. So a pair of cells costs
/// q[a, b] + mu[a] w[b] + mu[b] w[a]. A cell claims a part of its pairs with each other group, and two cells' claims never pass
/// their pair's cost. The bound is the sum of each group's least price. A group's turn takes all that its cells can claim, moves
/// their multipliers along the subgradient, and hands back what they do not need. It is all in integers, so every bound is exact.
/// </summary>
internal sealed unsafe class GroupAscent
{
    /// <summary>The share of a cell's surplus over its group's least price that it hands back.</summary>
    private const double ReleasedShare = 0.9;

    /// <summary>Added to a subgradient's squared norm, so that a row that is nearly met does not cause a long step.</summary>
    private const double Damping = 64 * 64;

    private readonly Cells _cells;
    private readonly Capacities _capacities;
    private readonly CellCosts _costs;
    private readonly int _mostMultiplier;
    private readonly Arena _arena = new();

    // What is left of a cell's pairs before its own multipliers, and the lanes of the other free groups.
    private readonly int* _left;
    private readonly int* _isOther;
    private readonly Vector<int>* _usage;
    private readonly long[] _least;
    private readonly long[] _pricedRooms;
    private readonly long[] _excess;
    private readonly int* _claims;
    private readonly int* _trialClaims;
    private readonly int* _multipliers;
    private readonly int* _trialMultipliers;

    public GroupAscent(Cells cells, Capacities capacities, CellCosts costs)
    {
        _cells = cells;
        _capacities = capacities;
        _costs = costs;
        _mostMultiplier = (costs.Cap >> Capacities.WeightBits) / Math.Max(1, capacities.PricedAt.Max(rows => rows.Length));
        _left = _arena.Take<int>(cells.Count);
        _isOther = _arena.Take<int>(cells.Width);
        _usage = _arena.Take<Vector<int>>(capacities.Priced + 1);
        _least = new long[cells.Groups];
        _pricedRooms = new long[capacities.Priced];
        _excess = new long[capacities.Priced];
        _claims = _arena.Take<int>(cells.Count);
        _trialClaims = _arena.Take<int>(cells.Width);
        _multipliers = _arena.Take<int>(capacities.Priced + 1);
        _trialMultipliers = _arena.Take<int>(capacities.Priced + 1);
    }

    /// <summary>The vectors that it has gone through.</summary>
    public long Steps { get; private set; }

    /// <summary>Valid claims for the root: each cell takes the worst of its pairs with a group if that is a gain.</summary>
    public void Start(GroupNode root)
    {
        foreach (var cell in _cells.OfGroup.SelectMany(cells => cells))
        {
            for (var g = 0; g < _cells.Groups; g++)
            {
                var least = 0;
                foreach (var other in _cells.OfGroup[g])
                    least = Math.Min(least, _costs.With(cell)[other]);
                root.ClaimsOn(g)[cell] = least >> 1;
            }
        }
    }

    /// <summary>The bound of the claims that the node has inherited.</summary>
    [MethodImpl(Hot)]
    public long Begin(GroupNode node)
    {
        for (var r = 0; r < _pricedRooms.Length; r++)
            _pricedRooms[r] = _capacities.Rescale(r, node.Rooms[r]);
        for (var k = 0; k < _cells.Count; k += Vector<int>.Count)
            At(_left + k) = At(node.Linear + k);
        for (var g = 0; g < _cells.Groups; g++)
        {
            for (var k = 0; k < _cells.Count && node.IsFree[g] != 0; k += Vector<int>.Count)
                At(_left + k) += At(node.ClaimsOn(g) + k);
        }
        var bound = node.Fixed;
        for (var g = 0; g < _cells.Groups; g++)
        {
            if (node.IsFree[g] == 0)
                continue;
            _least[g] = long.MaxValue;
            foreach (var cell in _cells.OfGroup[g])
            {
                if (node.IsOpen[cell] == 0)
                    continue;
                long price = _left[cell];
                for (var r = 0; r < _pricedRooms.Length; r++)
                    price -= node.Multipliers(r)[cell] * (_pricedRooms[r] - _capacities.PricedWeights(r)[cell]);
                _least[g] = Math.Min(_least[g], price);
            }
            bound += _least[g];
        }
        return bound;
    }

    /// <summary>Gives each free group a turn, and closes the cells that would pass the limit. Returns early once the bound does.</summary>
    [MethodImpl(Hot)]
    public long Sweep(GroupNode node, long bound, long limit, double stepSize, bool isBackward)
    {
        for (var turn = 0; turn < _cells.Groups && bound <= limit; turn++)
        {
            var g = isBackward ? _cells.Groups - 1 - turn : turn;
            if (node.IsFree[g] == 0)
                continue;
            Copy(node.IsFree, _isOther, _cells.Width);
            _isOther[g] = 0;
            var step = stepSize * Math.Min(limit - bound + 1, _costs.Cap / 8) / node.FreeCount;
            var least = long.MaxValue;
            foreach (var cell in _cells.OfGroup[g])
            {
                if (node.IsOpen[cell] != 0)
                    least = Math.Min(least, node.Prices[cell] = Claim(node, cell, g, step));
            }
            bound += least - _least[g];
            _least[g] = least;
            foreach (var cell in _cells.OfGroup[g])
            {
                if (node.IsOpen[cell] == 0)
                    continue;
                var surplus = node.Prices[cell] - least;
                node.Floors[cell] = Math.Max(node.Floors[cell], bound + surplus);
                if (node.Floors[cell] <= limit)
                    Publish(node, cell, g, (int)(ReleasedShare * Math.Min(surplus, _costs.Cap / 4) / Math.Max(1, node.FreeCount - 1)));
                else if (!node.Close(cell, g))
                    return Math.Max(bound, limit + 1);
            }
        }
        return bound;
    }

    /// <summary>Returns the cell's price, and leaves its claims in its label's part of the workspace.</summary>
    [MethodImpl(Hot)]
    private long Claim(GroupNode node, int cell, int group, double step)
    {
        var count = _cells.Count;
        Steps += _cells.Groups + (count / 8);
        int* pairs = _costs.With(cell), theirs = node.ClaimsOn(group), left = _left, isOpen = node.IsOpen;
        var closed = new Vector<int>(2 * _costs.Cap);
        for (var k = 0; k < count; k += Vector<int>.Count)
            At(left + k) = Vector.ConditionalSelect(At(isOpen + k), At(pairs + k) - At(theirs + k), closed);
        for (var r = 0; r < _pricedRooms.Length; r++)
        {
            var multipliers = node.Multipliers(r);
            var weight = _capacities.PricedWeights(r)[cell];
            _multipliers[r] = multipliers[cell];
            for (var k = 0; k < count && weight > 0; k += Vector<int>.Count)
                At(left + k) += weight * At(multipliers + k);
        }

        var claims = _claims + cell - group;
        var price = Price(cell, _multipliers, claims);
        if (!Aim(step))
            return node.Linear[cell] + price;
        var trial = Price(cell, _trialMultipliers, _trialClaims);
        if (trial < price)
            return node.Linear[cell] + price;
        Copy(_trialClaims, claims, _cells.Width);
        for (var r = 0; r < _pricedRooms.Length; r++)
            node.Multipliers(r)[cell] = _trialMultipliers[r];
        return node.Linear[cell] + trial;
    }

    /// <summary>The cell's claims under these multipliers, and by how much the cells that set them would overfill each row.</summary>
    [MethodImpl(Hot)]
    private long Price(int cell, int* multipliers, int* claims)
    {
        var width = _cells.Width;
        var pricedAt = _capacities.PricedAt;
        var weights = _capacities.PricedWeights(0);
        var count = _cells.Count;
        var sum = Vector<int>.Zero;
        for (var r = 0; r < _pricedRooms.Length; r++)
            _usage[r] = Vector<int>.Zero;
        for (var k = 0; k < width; k += Vector<int>.Count)
        {
            var isOther = At(_isOther + k);
            if (isOther == Vector<int>.Zero)
                continue;
            var least = new Vector<int>(_costs.Cap);
            var leastLabel = Vector<int>.AllBitsSet;
            for (int label = 0, at = k; label < pricedAt.Length; label++, at += width)
            {
                var cost = At(_left + at);
                foreach (var r in pricedAt[label])
                    cost += multipliers[r] * At(weights + (r * count) + at);
                leastLabel = Vector.ConditionalSelect(Vector.LessThan(cost, least) & isOther, new Vector<int>(label), leastLabel);
                least = Vector.Min(least, cost);
            }
            sum += At(claims + k) = least & isOther;
            for (int label = 0, at = k; label < pricedAt.Length; label++, at += width)
            {
                foreach (var r in pricedAt[label])
                    _usage[r] += At(weights + (r * count) + at) & Vector.Equals(leastLabel, new Vector<int>(label));
            }
        }
        Steps += (pricedAt.Length + _pricedRooms.Length) * ((_cells.Groups + 7) / 8);
        long price = Vector.Sum(sum);
        for (var r = 0; r < _pricedRooms.Length; r++)
        {
            var room = _pricedRooms[r] - weights[(r * count) + cell];
            price -= multipliers[r] * room;
            _excess[r] = Vector.Sum(_usage[r]) - room;
        }
        return price;
    }

    /// <summary>Sets the trial multipliers, by a step along the subgradient that would gain this much. Returns whether they differ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Aim(double gain)
    {
        var norm = 0L;
        for (var r = 0; r < _excess.Length; r++)
        {
            _excess[r] = _multipliers[r] == 0 ? Math.Max(0, _excess[r]) : _excess[r];
            norm += _excess[r] * _excess[r];
        }
        if (norm == 0)
            return false;
        var length = gain / (norm + Damping);
        for (var r = 0; r < _excess.Length; r++)
        {
            var change = double.ConvertToIntegerNative<long>(length * _excess[r]) + Math.Sign(_excess[r]);
            _trialMultipliers[r] = (int)Math.Clamp(_multipliers[r] + change, 0, _mostMultiplier);
        }
        return true;
    }

    /// <summary>Stores the cell's claims, each lowered by what it hands back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Publish(GroupNode node, int cell, int group, int released)
    {
        var claims = _claims + cell - group;
        var target = node.ClaimsOn(0) + cell;
        for (var g = 0; g < _cells.Groups; g++, target += _cells.Count)
            *target = (claims[g] - released) & _isOther[g];
    }
}
