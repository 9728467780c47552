namespace Quadrille.Solver.Presolve;

/// <summary>
/// Variables that cost nothing and are in one integer row only are its slack, if their sums leave no gap that is wider than the row's
/// range, as the bits of an integer do. They are removed, and the row is widened by what they can add.
/// </summary>
internal sealed class Slacks : Restatement
{
    private readonly Substitution _without;

    // For each row that has slack: its terms, the heaviest last.
    private readonly Dictionary<int, List<(int Variable, double Coefficient)>> _terms;

    private Slacks(MinForm original, Dictionary<int, List<(int Variable, double Coefficient)>> terms) : base(original)
    {
        _terms = terms;
        var aliases = new Aliases(original.N);
        var rows = (Constraint[])original.Constraints.Rows.Clone();
        foreach (var (r, slack) in terms)
        {
            slack.ForEach(term => aliases.Fix(term.Variable, false));
            rows[r] = rows[r] with
            {
                Lower = rows[r].Lower - slack.Sum(term => Math.Max(term.Coefficient, 0)),
                Upper = rows[r].Upper - slack.Sum(term => Math.Min(term.Coefficient, 0)),
            };
        }
        _without = new Substitution(original.Over(rows), aliases, "as slack");
        Error = 2 * original.Rounding;
    }

    public override string Finding => _without.Finding;

    public static Slacks? Find(MinForm form)
    {
        var rows = form.Constraints.Rows;
        var rowCounts = new int[form.N];
        foreach (var row in rows)
            Array.ForEach(row.Variables, variable => rowCounts[variable]++);
        bool IsIdle(int variable) => rowCounts[variable] == 1 && form.C[variable] == 0 && form.Pairs.ColumnsOf(variable).IsEmpty;

        var terms = new Dictionary<int, List<(int, double)>>();
        for (var r = 0; r < rows.Length; r++)
        {
            if (form.Constraints.IsInteger[r] && Array.Exists(rows[r].Variables, IsIdle) && SlackOf(rows[r], IsIdle) is [_, ..] slack)
                terms[r] = slack;
        }
        return terms.Count == 0 ? null : new Slacks(form, terms);
    }

    public override int[] OwnPoint(int[] ones) => _without.OwnPoint(ones);

    /// <summary>The slack starts at its least, and takes each term, the heaviest first, that leaves the sum within the upper side.</summary>
    public override int[] OriginalPoint(int[] ones)
    {
        var x = Original.Point(_without.OriginalPoint(ones));
        foreach (var (r, slack) in _terms)
        {
            var row = Original.Constraints.Rows[r];
            slack.ForEach(term => x[term.Variable] = term.Coefficient < 0);
            var sum = row.Variables.Select((variable, k) => x[variable] ? row.Coefficients[k] : 0).Sum();
            foreach (var (variable, coefficient) in Enumerable.Reverse(slack))
            {
                if (sum + Math.Abs(coefficient) > row.Upper)
                    continue;
                sum += Math.Abs(coefficient);
                x[variable] = !x[variable];
            }
        }
        return [.. Enumerable.Range(0, x.Length).Where(variable => x[variable])];
    }

    protected override MinForm BuildForm()
    {
        var problem = _without.Form.Problem;
        return FormOf(problem.Linear, problem.Pairs, problem.Constraints);
    }

    private static List<(int, double)> SlackOf(Constraint row, Predicate<int> isIdle)
    {
        var slack = new List<(int, double)>();
        var reach = row.Upper - row.Lower;
        foreach (var (variable, coefficient) in row.Variables.Zip(row.Coefficients).Where(term => isIdle(term.First)).OrderBy(term => Math.Abs(term.Second)))
        {
            if (Math.Abs(coefficient) > reach + 1)
                break;
            slack.Add((variable, coefficient));
            reach += Math.Abs(coefficient);
        }
        return slack;
    }
}
