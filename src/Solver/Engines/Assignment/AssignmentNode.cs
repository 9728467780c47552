namespace Quadrille.Solver.Engines.Assignment;

/// <summary>A partial assignment. Its matrices keep all rows and columns, <c>width</c> to a row, and only the free ones are used.</summary>
internal sealed unsafe class AssignmentNode(Arena arena, int size, int width, int ownData, int rowMaps, int columnMaps)
{
    /// <summary>The number of free rows, and of free columns.</summary>
    public int Free { get; set; }

    public int* Rows { get; } = arena.Take<int>(size);

    public int* Columns { get; } = arena.Take<int>(size);

    /// <summary>All bits set for a column that is taken or only padding.</summary>
    public int* IsTaken { get; } = arena.Take<int>(width);

    /// <summary>The cost of the assignments made.</summary>
    public long Fixed { get; set; }

    /// <summary>What each free cell costs by itself and with the assignments made.</summary>
    public int* Linear { get; } = arena.Take<int>(size * width);

    /// <summary>All bits set for a cell that no better solution uses.</summary>
    public int* IsForbidden { get; } = arena.Take<int>(size * width);

    /// <summary>After the bound, by how much each cell would raise it at least.</summary>
    public int* Reduced { get; } = arena.Take<int>(size * width);

    /// <summary>Whether a second bound has set <see cref="Floor"/> and <see cref="Floors"/>.</summary>
    public bool HasFloors { get; set; }

    public long Floor { get; set; }

    /// <summary>For each cell, a bound on the solutions that use it.</summary>
    public int* Floors { get; } = arena.Take<int>(size * width);

    public int* ColumnDuals { get; } = arena.Take<int>(width);

    /// <summary>The bound's own data.</summary>
    public int* Own { get; } = arena.Take<int>(ownData);

    /// <summary>The assignment that made this node, if one did.</summary>
    public (int Row, int Column) Last { get; set; }

    public NodeSymmetry RowSymmetry { get; } = new(size, rowMaps);

    public NodeSymmetry ColumnSymmetry { get; } = new(size, columnMaps);
}

/// <summary>The symmetries of one matrix that are left at a node, and the orbits of its free points under them.</summary>
internal sealed class NodeSymmetry(int size, int maps)
{
    private readonly int[] _maps = new int[maps];
    private int _count;

    /// <summary>Whether an orbit may have more than one point. If not, <see cref="Orbit"/> is not kept up.</summary>
    public bool IsActive { get; private set; }

    public int[] Orbit { get; } = new int[size];

    public void Reset(Symmetry symmetry)
    {
        for (_count = 0; _count < symmetry.MapCount; _count++)
            _maps[_count] = _count;
        Label(symmetry);
    }

    /// <summary>Keeps what fixes the point. With no point, nothing is kept.</summary>
    public void Inherit(NodeSymmetry parent, Symmetry symmetry, int? point)
    {
        IsActive = false;
        if (!parent.IsActive || point is null)
            return;
        _count = symmetry.Stabilise(parent._maps.AsSpan(0, parent._count), point.Value, _maps);
        Label(symmetry);
    }

    public int OrbitOf(int point) => IsActive ? Orbit[point] : point;

    private void Label(Symmetry symmetry)
    {
        IsActive = _count > 0 || symmetry.HasTwins;
        if (IsActive)
            symmetry.Orbits(_maps.AsSpan(0, _count), Orbit);
    }
}
