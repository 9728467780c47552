using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Heuristics;

/// <summary>
/// Tabu search over <see cref="OneHotGroups"/>. A move shifts a group's 1 to another member, or to none, so the groups always hold.
/// The other rows are priced, each with a weight of its own that rises while it is broken and falls while all are met, as in Yagiura,
/// Ibaraki and Glover's search for generalised assignments. So two shifts through an infeasible point make a swap.
/// </summary>
internal sealed class GroupTabu : LocalSearch
{
    private const int None = -1;

    private const double Rise = 1.1;
    private const double Fall = 0.9;

    /// <summary>A weight stays within this factor of its first value.</summary>
    private const double WeightRange = 1e4;

    private const double WorkPerTerm = 4e-6;
    private const int FirstConstructions = 20;

    /// <summary>A rebuilt point needs only a short descent, so this many come for each longer search.</summary>
    private const int RebuildsPerSearch = 10;
    private const int IdleMovesAfterRebuild = 3;
    private const int IdleMovesPerGroup = 100;
    private const int MovesPerGroup = 200;

    /// <summary>Every move looks at all terms of the rows, so a large problem gets fewer moves.</summary>
    private const long MostTermsOfShortRun = 300_000_000;

    private readonly FlipState _x;
    private readonly Group[] _groups;
    private readonly int[] _chosen;
    private readonly Row[] _rows;
    private readonly (int Row, double Coefficient)[][] _columns;

    // Each variable's product with its group's 1, which a shift does not pay.
    private readonly double[] _withChosen;

    // By variable, and then by group for the choice of none.
    private readonly long[] _tabuUntil;
    private readonly bool _canConstruct;
    private bool _hasRebuilt;
    private int _broken;
    private long _improved;

    public GroupTabu(SolveMonitor monitor, int stream) : base(monitor, stream)
    {
        var form = monitor.Form;
        _x = new FlipState(monitor);
        _groups = [.. form.Groups.All];
        _chosen = Array.ConvertAll(_groups, _ => None);
        _withChosen = new double[form.N];
        _tabuUntil = new long[form.N + _groups.Length];

        var typicalChange = form.Magnitude > 0 ? form.Magnitude / form.N * _groups.Length / form.N : 1;
        var rows = new List<Row>();
        var columns = Array.ConvertAll(_withChosen, _ => new List<(int, double)>());
        foreach (var (r, row) in form.Constraints.Rows.Index().Where(each => !form.Groups.IsImplied[each.Index]))
        {
            var size = row.Coefficients.Sum(Math.Abs);
            var slack = SlackOfRunningSum(r);
            for (var k = 0; k < row.Variables.Length; k++)
                columns[row.Variables[k]].Add((rows.Count, row.Coefficients[k]));
            rows.Add(new Row(row.Lower - slack, row.Upper + slack, size > 0 ? typicalChange * row.Variables.Length / size : 1));
        }
        _rows = [.. rows];
        _columns = Array.ConvertAll(columns, column => column.ToArray());
        var terms = form.N + _columns.Sum(column => (long)column.Length);
        WorkOfMove = WorkPerTerm * terms;
        ShortRun = Math.Clamp(MostTermsOfShortRun / terms, _groups.Length, (long)MovesPerGroup * _groups.Length);
        _broken = rows.Count(row => row.Violation(0) > 0);
        var constructions = Math.Min(FirstConstructions, MostTermsOfShortRun / (_groups.Length * terms));
        _canConstruct = constructions > 0;
        for (var g = 0; g < _groups.Length && !_canConstruct; g++)
            Shift(g, _groups[g].NeedsOne ? RandomMember(g) : None);
        for (; constructions > 0 && !monitor.ShouldStop; constructions--)
            Rebuild(share: 1);
        if (_broken == 0)
            _x.Consider();
    }

    public override long ShortRun { get; }

    public override string Name => "group-tabu";

    public override void MoveTo(bool[] point)
    {
        for (var g = 0; g < _groups.Length; g++)
            Shift(g, _groups[g].Members.FirstOrDefault(member => point[member], None));
        _x.Consider();
    }

    [MethodImpl(Lanes.Hot)]
    protected override void Move()
    {
        var best = new Choice(double.PositiveInfinity, None, None);
        for (int step = 0, g = Random.Below(_groups.Length); step < _groups.Length; step++, g = g + 1 == _groups.Length ? 0 : g + 1)
            Scan(g, ref best);
        if (best.Group != None)
        {
            _tabuUntil[TabuIndex(best.Group, _chosen[best.Group])] = Moves + 2 + Random.Below(Math.Clamp(_groups.Length / 2, 3, 20));
            Shift(best.Group, best.Member);
        }
        if (_broken == 0 && _x.Consider())
            _improved = Moves;
        Reweigh();
        if (Moves - _improved > (long)(_hasRebuilt ? IdleMovesAfterRebuild : IdleMovesPerGroup) * _groups.Length)
            Restart();
    }

    protected override void Flush() => _x.Save();

    /// <summary>Scores the group's shifts, with its present 1 taken out of the rows meanwhile.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Scan(int g, ref Choice best)
    {
        var chosen = _chosen[g];
        var leaving = 0.0;
        if (chosen != None)
        {
            leaving = _x.Delta[chosen] + PenaltyChange(chosen, -1);
            AddTerms(chosen, -1);
            if (!_groups[g].NeedsOne && leaving < best.Score && _tabuUntil[TabuIndex(g, None)] <= Moves)
                best = new Choice(leaving, g, None);
        }
        foreach (var member in _groups[g].Members)
        {
            if (member == chosen || _tabuUntil[member] > Moves)
                continue;
            var score = leaving + _x.Delta[member] - _withChosen[member] + PenaltyChange(member, +1);
            if (score < best.Score)
                best = new Choice(score, g, member);
        }
        if (chosen != None)
            AddTerms(chosen, +1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double PenaltyChange(int variable, int direction)
    {
        var change = 0.0;
        foreach (var (r, coefficient) in _columns[variable])
        {
            ref var row = ref _rows[r];
            change += row.Weight * (row.Violation(direction * coefficient) - row.Violation(0));
        }
        return change;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddTerms(int variable, int direction)
    {
        foreach (var (r, coefficient) in _columns[variable])
            _rows[r].Sum += direction * coefficient;
    }

    private void Shift(int g, int member)
    {
        foreach (var variable in (ReadOnlySpan<int>)[_chosen[g], member])
        {
            if (variable == None || _chosen[g] == member)
                continue;
            var direction = _x.Direction(variable);
            foreach (var (r, coefficient) in _columns[variable])
            {
                _broken -= _rows[r].Violation(0) > 0 ? 1 : 0;
                _rows[r].Sum += direction * coefficient;
                _broken += _rows[r].Violation(0) > 0 ? 1 : 0;
            }
            _x.Flip(variable);
        }
        _chosen[g] = member;
        foreach (var other in _groups[g].Members)
            _withChosen[other] = member == None ? 0 : _x.Pair(member, other);
    }

    [MethodImpl(Lanes.Hot)]
    private void Reweigh()
    {
        foreach (ref var row in _rows.AsSpan())
        {
            if (_broken == 0)
                row.Weight = Math.Max(row.Weight * Fall, row.FirstWeight / WeightRange);
            else if (row.Violation(0) > 0)
                row.Weight = Math.Min(row.Weight * Rise, row.FirstWeight * WeightRange);
        }
    }

    /// <summary>
    /// Empties a share of the groups, and fills them again: first the one that would lose most by its second choice, as Brelaz colours a
    /// graph. Labels that must agree then grow from one seed, where a random start leaves borders that no shift removes.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void Rebuild(double share)
    {
        for (var g = 0; g < _groups.Length; g++)
        {
            if (Random.Unit() < share)
                Shift(g, None);
        }
        for (var next = MostUrgent(); next.Group != None; next = MostUrgent())
            Shift(next.Group, next.Member);
        if (_broken == 0)
            _x.Consider();
    }

    [MethodImpl(Lanes.Hot)]
    private Choice MostUrgent()
    {
        var most = new Choice(-1, None, None);
        for (int step = 0, g = Random.Below(_groups.Length); step < _groups.Length; step++, g = g + 1 == _groups.Length ? 0 : g + 1)
        {
            if (_chosen[g] == None && _groups[g].NeedsOne && Regret(g) is var choice && !(choice.Score <= most.Score))
                most = choice;
        }
        return most;
    }

    /// <summary>An empty group's cheapest member, and how much more the next costs.</summary>
    [MethodImpl(Lanes.Hot)]
    private Choice Regret(int g)
    {
        var members = _groups[g].Members;
        var cheapest = members[0];
        var least = double.PositiveInfinity;
        var second = double.PositiveInfinity;
        for (int step = 0, k = Random.Below(members.Length); step < members.Length; step++, k = k + 1 == members.Length ? 0 : k + 1)
        {
            var member = members[k];
            var cost = _x.Delta[member] + PenaltyChange(member, +1);
            cheapest = cost < least ? member : cheapest;
            second = Math.Min(second, Math.Max(least, cost));
            least = Math.Min(least, cost);
        }
        return new Choice(second - least, g, cheapest);
    }

    /// <summary>Goes back to the best point, if there is one, and shifts a few groups at random, or empties them and fills them again.</summary>
    private void Restart()
    {
        _x.Save();
        var hasBest = double.IsFinite(_x.BestValue);
        _hasRebuilt = _canConstruct && Random.Below(RebuildsPerSearch + 1) > 0;
        var share = _hasRebuilt ? 0 : 0.5 * Random.Unit();
        for (var g = 0; g < _groups.Length; g++)
        {
            if (Random.Unit() < share)
                Shift(g, RandomMember(g));
            else if (hasBest)
                Shift(g, _groups[g].Members.FirstOrDefault(member => _x.Best[member], None));
        }
        foreach (ref var row in _rows.AsSpan())
            row.Weight = Math.Sqrt(row.Weight * row.FirstWeight);
        if (_hasRebuilt)
            Rebuild(Random.Unit());
        _improved = Moves;
    }

    private int RandomMember(int g)
    {
        var members = _groups[g].Members;
        var k = Random.Below(members.Length + (_groups[g].NeedsOne ? 0 : 1));
        return k < members.Length ? members[k] : None;
    }

    private int TabuIndex(int g, int member) => member == None ? _x.N + g : member;

    private readonly record struct Choice(double Score, int Group, int Member);

    private struct Row(double lower, double upper, double weight)
    {
        public readonly double FirstWeight = weight;
        public double Weight = weight;
        public double Sum;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Violation(double change) => double.MaxNative(0, double.MaxNative(lower - Sum - change, Sum + change - upper));
    }
}
