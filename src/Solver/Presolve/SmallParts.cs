namespace Quadrille.Solver.Presolve;

/// <summary>
/// Variables that share no row and no product with the others are a problem of their own. The small ones of those are solved at
/// once, and the surrogate is the rest.
/// </summary>
internal sealed class SmallParts : Surrogate
{
    private readonly Part _rest;
    private readonly List<int> _ones = [];
    private CompensatedSum _value;

    private SmallParts(MinForm original, Part rest) : base(original) => _rest = rest;

    public override string Finding => "small independent parts";

    /// <summary>
    /// Null if the problem has no such parts, or if the solve has ended, as it does when one of them is infeasible.
    /// <paramref name="solve"/> must prove a part of up to <paramref name="most"/> variables.
    /// </summary>
    public static SmallParts? Solve(SolveMonitor monitor, int most, Action<SolveMonitor> solve)
    {
        var form = monitor.Form;
        var labels = Components(form);
        var sizes = labels.CountBy(label => label).ToDictionary();
        if (sizes.Count == 1 || sizes.Values.Min() > most)
            return null;

        const int Rest = -1;
        int PartOf(int variable) => sizes[labels[variable]] <= most ? labels[variable] : Rest;
        var variables = Enumerable.Range(0, form.N).ToLookup(PartOf);
        var rows = form.Problem.Constraints.ToLookup(row => row.Variables is [var first, ..] ? PartOf(first) : Rest);
        var parts = new SmallParts(form, new Part([.. variables[Rest]], [.. rows[Rest]]));
        foreach (var members in variables.Where(members => members.Key != Rest))
        {
            var part = new Part([.. members], [.. rows[members.Key]]);
            using var own = new SolveMonitor(new MinForm(part.ToProblem(form), _ => 0), new SolveSettings(), null, monitor, monitor.Token);
            solve(own);
            if (own is { IsClosed: true, Best: null })
                monitor.RaiseBound(double.PositiveInfinity);
            if (monitor.ShouldStop)
                return null;
            parts._ones.AddRange(own.Best!.Select(one => part.Variables[one]));
            parts._value.Add(own.Form.ToUnits(own.Incumbent));
        }
        return parts;
    }

    public override int[] OriginalPoint(int[] ones) => [.. _ones.Concat(ones.Select(one => _rest.Variables[one])).Order()];

    public override int[] OwnPoint(int[] ones) => [.. ones.Select(_rest.PositionOf).Where(position => position >= 0)];

    public override double OriginalBound(double bound) => bound + _value.Value - Original.Rounding;

    public override double OriginalGap(int[] ones, double gap) => gap + Original.Rounding;

    protected override MinForm BuildForm() => new(_rest.ToProblem(Original), HalfTolerance);

    /// <summary>Labels each variable with the first of its component.</summary>
    private static int[] Components(MinForm form)
    {
        var components = new Aliases(form.N);
        for (var i = 0; i < form.N; i++)
        {
            foreach (var j in form.Given.ColumnsOf(i))
                components.Tie(i, j, differ: false);
        }
        foreach (var row in form.Problem.Constraints)
        {
            foreach (var variable in row.Variables)
                components.Tie(row.Variables[0], variable, differ: false);
        }
        return [.. Enumerable.Range(0, form.N).Select(variable => components.Find(variable).Root)];
    }

    /// <summary>Ascending variables of the original, and the rows on them.</summary>
    private sealed record Part(int[] Variables, Constraint[] Rows)
    {
        public int PositionOf(int variable) => Array.BinarySearch(Variables, variable);

        public Problem ToProblem(MinForm form)
        {
            var entries = new List<Entry>();
            foreach (var (position, i) in Variables.Index())
            {
                for (var k = form.Given.Starts[i]; k < form.Given.Starts[i + 1]; k++)
                    entries.Add(new Entry(position, PositionOf(form.Given.Columns[k]), form.Given.Values[k]));
            }
            var linear = Array.ConvertAll(Variables, i => form.C[i]);
            var rows = Array.ConvertAll(Rows, row => row with { Variables = Array.ConvertAll(row.Variables, PositionOf) });
            return new Problem(Sense.Min, 0, linear, SparseMatrix.FromEntries(linear.Length, [.. entries]), rows, null);
        }
    }
}
