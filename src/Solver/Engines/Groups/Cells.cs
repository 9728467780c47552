namespace Quadrille.Solver.Engines.Groups;

/// <summary>
/// The choices of all groups. A group's labels are its members and, unless it needs a 1, none. The cell of a label and a group is
/// label * Width + group, so the least over each group's labels is taken with one group to a lane.
/// </summary>
internal sealed class Cells
{
    /// <summary>In place of a variable: the choice of no member.</summary>
    public const int None = -1;

    /// <summary>In place of a variable: only padding.</summary>
    public const int Absent = -2;

    public Cells(MinForm form)
    {
        var groups = form.Groups.All;
        Groups = groups.Count;
        Labels = groups.Max(LabelCount);
        Width = Lanes.Padded<int>(Groups);
        Count = Labels * Width;
        VariableAt = new int[Count];
        Array.Fill(VariableAt, Absent);
        CellOf = new int[form.N];
        OfGroup = new int[Groups][];
        foreach (var (g, group) in groups.Index())
        {
            OfGroup[g] = [.. Enumerable.Range(0, LabelCount(group)).Select(label => (label * Width) + g)];
            foreach (var (label, cell) in OfGroup[g].Index())
                VariableAt[cell] = label < group.Members.Length ? group.Members[label] : None;
            foreach (var (label, member) in group.Members.Index())
                CellOf[member] = OfGroup[g][label];
        }
    }

    public int Groups { get; }

    public int Labels { get; }

    public int Width { get; }

    public int Count { get; }

    public int[] VariableAt { get; }

    public int[] CellOf { get; }

    public int[][] OfGroup { get; }

    public static int LabelCount(Group group) => group.Members.Length + (group.NeedsOne ? 0 : 1);

    /// <summary>A cell's number in a decision, which does not depend on the machine's vectors.</summary>
    public int ToDecision(int cell) => (cell % Width * Labels) + (cell / Width);

    public int FromDecision(int number) => (number % Labels * Width) + (number / Labels);
}
