namespace Quadrille.Solver.Engines.Groups;

/// <summary>
/// Interchangeable labels, such as colours or equal machines, in whatever order the variables come. Variables of different groups are
/// guessed to bear one label if they share a row, or if their product stands out from the first one's others with that group. Two such
/// classes are interchangeable only if swapping them is checked to leave the objective and the rows as they are.
/// </summary>
internal sealed class LabelSymmetry
{
    public const int NoClass = -1;

    private readonly MinForm _form;
    private readonly int[] _groupOf;
    private readonly Aliases _labels;

    public LabelSymmetry(MinForm form, Cells cells)
    {
        _form = form;
        _groupOf = form.Groups.GroupOf;
        _labels = new Aliases(form.N);
        JoinByRows();
        JoinByProducts();

        ClassOf = new int[cells.Count];
        Array.Fill(ClassOf, NoClass);
        var classes = Enumerable.Range(0, form.N).GroupBy(variable => _labels.Find(variable).Root)
            .Select(members => members.OrderBy(member => _groupOf[member]).ToArray())
            .Where(members => members.DistinctBy(member => _groupOf[member]).Count() == members.Length);
        foreach (var candidates in classes.GroupBy(members => string.Join(' ', members.Select(member => _groupOf[member]))))
        {
            foreach (var orbit in Orbits(candidates).Where(orbit => orbit.Count > 1))
            {
                var first = OrbitOf.Count;
                foreach (var members in orbit)
                {
                    Array.ForEach(members, member => ClassOf[cells.CellOf[member]] = OrbitOf.Count);
                    OrbitOf.Add(first);
                }
            }
        }
    }

    /// <summary>The number of classes that have a symmetry.</summary>
    public int Count => OrbitOf.Count;

    /// <summary>For each cell, its class if that has a symmetry.</summary>
    public int[] ClassOf { get; }

    /// <summary>For each class, the first one that it is interchangeable with.</summary>
    public List<int> OrbitOf { get; } = [];

    private void JoinByRows()
    {
        foreach (var row in _form.Constraints.Rows)
        {
            if (row.Variables.DistinctBy(variable => _groupOf[variable]).Count() == row.Variables.Length)
                Array.ForEach(row.Variables, variable => _labels.Tie(variable, row.Variables[0], differ: false));
        }
    }

    private void JoinByProducts()
    {
        for (var i = 0; i < _form.N; i++)
        {
            foreach (var g in _form.Pairs.ColumnsOf(i).ToArray().Select(other => _groupOf[other]).Distinct().Where(g => g > _groupOf[i]))
            {
                var members = _form.Groups.All[g].Members;
                var byValue = members.GroupBy(member => _form.Pairs[i, member]).OrderBy(same => same.Count()).ThenBy(same => same.Key == 0).ToList();
                if (byValue.Count == 2 && byValue[0].Count() == 1)
                    _labels.Tie(i, byValue[0].First(), differ: false);
            }
        }
    }

    private List<List<int[]>> Orbits(IEnumerable<int[]> classes)
    {
        var orbits = new List<List<int[]>>();
        foreach (var members in classes)
        {
            if (orbits.Find(orbit => CanSwap(orbit[0], members)) is { } own)
                own.Add(members);
            else
                orbits.Add([members]);
        }
        return orbits;
    }

    private bool CanSwap(int[] first, int[] second)
    {
        var image = first.Zip(second).Concat(second.Zip(first)).ToDictionary();
        int Image(int variable) => image.GetValueOrDefault(variable, variable);
        foreach (var variable in image.Keys)
        {
            if (_form.C[variable] != _form.C[Image(variable)])
                return false;
            for (var k = _form.Pairs.Starts[variable]; k < _form.Pairs.Starts[variable + 1]; k++)
            {
                if (_form.Pairs.Values[k] != _form.Pairs[Image(variable), Image(_form.Pairs.Columns[k])])
                    return false;
            }
        }
        var moved = Array.FindAll(_form.Constraints.Rows, row => row.Variables.Any(image.ContainsKey));
        return moved.Select(row => Describe(row, variable => variable)).ToHashSet().SetEquals(moved.Select(row => Describe(row, Image)));
    }

    private static string Describe(Constraint row, Func<int, int> image) =>
        $"{row.Lower:R} {row.Upper:R} {string.Join(' ', row.Variables.Select(image).Zip(row.Coefficients).Order())}";
}
