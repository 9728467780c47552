using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Engines.Assignment.Lifted;

/// <summary>
/// A node's objective as x'Lx over its m^2 free cells, and a split of that: x'Lx = Corner + x'Gx + x'Sx with S = L - G - Corner uu', where
/// u'x is 1 for every permutation. The aim is a G that is not negative, and an S whose least eigenvalue on the <see cref="Face"/> is high.
/// Costs are the <see cref="PairTable"/>'s integers.
/// </summary>
internal sealed unsafe class LiftedNode
{
    private readonly Arena _arena = new();
    private readonly PairTable _table;
    private readonly AssignmentNode _node;

    public LiftedNode(PairTable table, AssignmentNode node, int size)
    {
        _table = table;
        _node = node;
        Size = size;
        Width = WidthFor(size);
        G = _arena.Take<float>(Cells * Width);
        Y = _arena.Take<float>(Cells * Width);
    }

    /// <summary>m.</summary>
    public int Size { get; }

    public int Cells => Size * Size;

    public int Width { get; }

    /// <summary>In multiples of the <see cref="Unit"/>. Only the lower triangle is kept up.</summary>
    public float* G { get; }

    /// <summary>The relaxation's xx'. Only the lower triangle is kept up.</summary>
    public float* Y { get; }

    /// <summary>The penalty of the <see cref="Admm"/>, as a cost.</summary>
    public double Unit { get; set; }

    public double Corner { get; set; }

    /// <summary>About the least eigenvalue of S.</summary>
    public double Least { get; set; }

    /// <summary>With a tile's columns to spare.</summary>
    public static int WidthFor(int size) => Tile.WidthFor((size * size) + Tile.Columns);

    public bool IsForbidden(int cell) => _node.IsForbidden[IndexInNode(cell)] != 0;

    public int IndexInNode(int cell) => (_node.Rows[cell / Size] * _table.Width) + _node.Columns[cell % Size];

    /// <summary>A row of L. Two cells of one row or column, which no permutation has both, cost nothing.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Costs(int cell, Span<double> costs)
    {
        var m = Size;
        var (row, column) = Math.DivRem(cell, m);
        for (var r = 0; r < m; r++)
        {
            var pairs = _table.With(_node.Rows[r], _node.Rows[row], _node.Columns[column]);
            for (var c = 0; c < m; c++)
                costs[(r * m) + c] = r == row || c == column ? 0 : 0.5 * pairs[_node.Columns[c]];
        }
        costs[cell] = _node.Linear[IndexInNode(cell)];
    }

    /// <summary>
    /// Takes over the parent's split, and so its bound. A cell's products with the assigned one become linear. Those of G go on its
    /// diagonal. Those of S are multiplied by the sums of the cell's row and column, which keeps S semidefinite.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Inherit(LiftedNode parent)
    {
        var m = Size;
        var row = new Span<int>(parent._node.Rows, m + 1).IndexOf(_node.Last.Row);
        var column = new Span<int>(parent._node.Columns, m + 1).IndexOf(_node.Last.Column);
        var assigned = (row * (m + 1)) + column;
        Span<double> withAssigned = stackalloc double[parent.Cells];
        Span<int> cellInParent = stackalloc int[Cells];
        Span<float> semidefinite = stackalloc float[Cells];
        parent.Costs(assigned, withAssigned);
        Unit = parent.Unit;
        Corner = parent.Corner + parent.Least - (withAssigned[assigned] - (Unit * parent.At(assigned, assigned)));
        for (var cell = 0; cell < Cells; cell++)
        {
            var (r, c) = Math.DivRem(cell, m);
            var theirs = cellInParent[cell] = ((r < row ? r : r + 1) * (m + 1)) + (c < column ? c : c + 1);
            semidefinite[cell] = (float)(withAssigned[theirs] / Unit) - parent.At(assigned, theirs);
            var g = G + (cell * Width);
            var y = Y + (cell * Width);
            for (var other = 0; other <= cell; other++)
            {
                g[other] = parent.G[(theirs * parent.Width) + cellInParent[other]];
                y[other] = parent.Y[(theirs * parent.Width) + cellInParent[other]];
            }
            for (var other = cell - c; other < cell; other++)
                g[other] -= (semidefinite[cell] + semidefinite[other]) / 2;
            for (var other = c; other < cell; other += m)
                g[other] -= (semidefinite[cell] + semidefinite[other]) / 2;
            g[cell] += 2 * parent.At(assigned, theirs);
        }
    }

    private float At(int cell, int other) => G[(Math.Max(cell, other) * Width) + Math.Min(cell, other)];
}
