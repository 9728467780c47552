namespace Quadrille.Solver.Form;

/// <summary>Ascending variables of which at most one is 1, or exactly one.</summary>
internal sealed record Group(int[] Members, bool NeedsOne);

/// <summary>
/// The variables, split into groups that the rows allow at most one 1. Rows that need their 1 are taken first, and long ones before
/// short. A variable in no such row is a group by itself.
/// </summary>
internal sealed class OneHotGroups
{
    public OneHotGroups(int count, ConstraintSet constraints)
    {
        var rows = constraints.Rows;
        GroupOf = new int[count];
        Array.Fill(GroupOf, -1);
        IsImplied = new bool[rows.Length];
        var candidates = Enumerable.Range(0, rows.Length).Where(r => AllowsOne(rows[r]));
        foreach (var r in candidates.OrderByDescending(r => rows[r].Variables.Length + (NeedsOne(rows[r]) ? count : 0)))
        {
            var members = Array.FindAll(rows[r].Variables, variable => GroupOf[variable] < 0);
            var isWhole = members.Length == rows[r].Variables.Length;
            if (!isWhole && members.Length < 2)
                continue;
            IsImplied[r] = isWhole;
            Add(new Group(members, isWhole && NeedsOne(rows[r])));
        }
        CoversMost = 2 * All.Sum(group => group.Members.Length) > count;
        for (var variable = 0; variable < count; variable++)
        {
            if (GroupOf[variable] < 0)
                Add(new Group([variable], NeedsOne: false));
        }
    }

    public List<Group> All { get; } = [];

    public int[] GroupOf { get; }

    /// <summary>For each row, whether the groups say all that it does.</summary>
    public bool[] IsImplied { get; }

    /// <summary>Whether most variables are in a group with others.</summary>
    public bool CoversMost { get; }

    /// <summary>Whether the row says that at most one of its variables is 1, and nothing else but perhaps that one must be.</summary>
    public static bool AllowsOne(Constraint row) => row.Coefficients is [var unit, ..] && Math.Abs(unit) == 1
        && !row.Coefficients.AsSpan().ContainsAnyExcept(unit)
        && (unit > 0 ? row.Upper == 1 && IsLowSide(row.Lower) : row.Lower == -1 && IsLowSide(-row.Upper));

    /// <summary>For a row that allows one 1, whether it needs it.</summary>
    public static bool NeedsOne(Constraint row) => row.Lower == row.Upper;

    private static bool IsLowSide(double side) => side is <= 0 or 1;

    private void Add(Group group)
    {
        Array.ForEach(group.Members, member => GroupOf[member] = All.Count);
        All.Add(group);
    }
}
