using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Engines.Groups;

/// <summary>Some groups with their cells chosen, what is left of the others, and the state of the <see cref="GroupAscent"/> on those.</summary>
internal sealed unsafe class GroupNode
{
    public const int Unchosen = -1;

    private readonly Cells _cells;
    private readonly int* _integers;
    private readonly int _integerCount;

    public GroupNode(Arena arena, Cells cells, Capacities capacities)
    {
        _cells = cells;
        _integerCount = ((2 + cells.Groups + capacities.Priced) * cells.Count) + cells.Width;
        _integers = arena.Take<int>(_integerCount);
        IsOpen = _integers;
        Linear = IsOpen + cells.Count;
        IsFree = Linear + cells.Count;
        Chosen = new int[cells.Groups];
        OpenCounts = new int[cells.Groups];
        Rooms = new long[capacities.All.Length];
        Prices = new long[cells.Count];
        Floors = new long[cells.Count];
    }

    /// <summary>All bits set for a cell of a free group that a better solution may use.</summary>
    public int* IsOpen { get; }

    /// <summary>What each open cell costs by itself and with those chosen.</summary>
    public int* Linear { get; }

    /// <summary>All bits set in the lane of a group that has no cell chosen.</summary>
    public int* IsFree { get; }

    public int FreeCount { get; set; }

    /// <summary>The cost of the chosen cells.</summary>
    public long Fixed { get; set; }

    public int[] Chosen { get; }

    /// <summary>Each group's number of open cells.</summary>
    public int[] OpenCounts { get; }

    /// <summary>What the chosen cells leave of each capacity.</summary>
    public long[] Rooms { get; }

    /// <summary>Each open cell's linear cost with its claims, less what its multipliers charge for the rooms.</summary>
    public long[] Prices { get; }

    /// <summary>For each open cell, a bound on the solutions that use it.</summary>
    public long[] Floors { get; }

    /// <summary>What each cell claims of its pairs with this group.</summary>
    public int* ClaimsOn(int group) => IsFree + _cells.Width + (group * _cells.Count);

    /// <summary>Each cell's multiplier on its product with a priced row.</summary>
    public int* Multipliers(int row) => ClaimsOn(_cells.Groups + row);

    public void Clear() => new Span<int>(_integers, _integerCount).Clear();

    [MethodImpl(Lanes.Hot)]
    public void CopyTo(GroupNode child)
    {
        new Span<int>(_integers, _integerCount).CopyTo(new Span<int>(child._integers, _integerCount));
        child.FreeCount = FreeCount;
        child.Fixed = Fixed;
        Chosen.AsSpan().CopyTo(child.Chosen);
        OpenCounts.AsSpan().CopyTo(child.OpenCounts);
        Rooms.AsSpan().CopyTo(child.Rooms);
        Prices.AsSpan().CopyTo(child.Prices);
        Floors.AsSpan().CopyTo(child.Floors);
    }

    /// <summary>Returns whether the group has another open cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Close(int cell, int group)
    {
        IsOpen[cell] = 0;
        return --OpenCounts[group] > 0;
    }
}
