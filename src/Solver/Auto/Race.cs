using Quadrille.Solver.Engines;
using Quadrille.Solver.Search;

namespace Quadrille.Solver.Auto;

/// <summary>
/// Chooses an engine by trying, as an algorithm portfolio does (Gomes and Selman). In each round the leader gets a slice of work, and
/// the others a share of that. Slices double. After each round the engine with the best outlook leads, and after a few it gets all.
/// The engines share the monitor, and so the best solution and the best bound.
/// </summary>
internal sealed class Race : IDisposable
{
    /// <summary>The favourite's first slice, within which it ends on most problems.</summary>
    public const double FirstSlice = 250;

    private const int Rounds = 5;

    /// <summary>While no proof is in sight, an engine that is slow to start is waited for this long.</summary>
    private const int MostRounds = 10;

    /// <summary>The others' share of the leader's work, together.</summary>
    private const double ChallengersShare = 0.12;

    /// <summary>The share of one whose outlook is as good as the leader's.</summary>
    private const double RivalShare = 0.5;

    /// <summary>Estimates are rough, so a challenger must look this many times better.</summary>
    private const double Handicap = 3;

    /// <summary>An estimate of more than this many times the work so far says little, unless another is as many times larger again.</summary>
    private const double Horizon = 100;

    /// <summary>Without estimates, a challenger leads if its gap is at most this share of the leader's.</summary>
    private const double BetterGap = 0.7;

    private const double HopelessGap = 20;

    private readonly SolveMonitor _monitor;
    private readonly List<Contender> _field = [];
    private Contender _leader;

    /// <summary>The first engine leads at first. <paramref name="improve"/> is called only for the leader, with its work.</summary>
    public Race(SolveMonitor monitor, List<Engine> engines, bool heedsStartUp, Action<double> improve)
    {
        _monitor = monitor;
        foreach (var engine in engines)
        {
            var attempt = engine.Start(monitor, () => ImproveFor(engine, improve));
            _field.Add(new Contender(engine, engine.Judge(monitor.Form), heedsStartUp ? engine.StartUp(monitor.Form) : 0, attempt));
        }
        _leader = _field[0];
    }

    public Attempt Leader => _leader.Attempt;

    private double TotalWork => _field.Sum(contender => contender.Attempt.Work);

    /// <summary>Runs the rounds, and then ends all but the leader.</summary>
    public void Choose(double slice)
    {
        for (var round = 0; _field.Count > 1 && slice > 0 && !_monitor.ShouldStop && !IsDecided(round); round++, slice *= 2)
        {
            Leader.Lead();
            if (_monitor.Settings.Threads > 1)
                RunSideBySide(slice);
            else
                RunInTurn(slice);
            if (_monitor.Journal.IsDebugging)
                _field.ForEach(Describe);
            foreach (var contender in _field)
                _leader = !_monitor.ShouldStop && Overtakes(contender) ? contender : _leader;
        }
        if (!_monitor.IsClosed)
            _monitor.Algorithm = _leader.Engine.Name;
        var tried = _field.FindAll(contender => contender.Attempt.Work > 0 && contender.Engine.Name != _monitor.Algorithm);
        if (tried.Count > 0)
            _monitor.Journal.Note($"{_monitor.Algorithm} after trying {string.Join(", ", tried.ConvertAll(other => other.Engine.Name))}");

        foreach (var contender in _field.FindAll(contender => contender != _leader))
        {
            contender.Attempt.Dispose();
            _field.Remove(contender);
        }
    }

    public void Dispose() => _field.ForEach(contender => contender.Attempt.Dispose());

    private bool IsDecided(int round)
    {
        if (round < Rounds)
            return false;
        return round >= MostRounds || IsInSight(_leader) || _field.TrueForAll(contender => contender.Attempt.Work > 0);
    }

    private void RunInTurn(double slice)
    {
        // A leader that will be long about its root lets the others go first.
        var owed = Leader.Work == 0 && _leader.StartUp > slice ? _leader.StartUp : 0;
        GiveChallengers(owed);
        var before = Leader.Work;
        Advance(_leader, slice, threads: 1);
        GiveChallengers(Math.Max(slice, Leader.Work - before) - owed);
    }

    private void GiveChallengers(double leadersWork)
    {
        if (leadersWork <= 0)
            return;
        var challengers = _field.FindAll(contender => contender != _leader);
        challengers.ForEach(contender => contender.Allowance += leadersWork * ShareOf(contender));
        foreach (var contender in challengers)
        {
            if (contender.Allowance > Math.Max(contender.Attempt.Work, contender.StartUp))
                Advance(contender, contender.Allowance - contender.Attempt.Work, threads: 1);
        }
    }

    /// <summary>The challengers take turns on one thread, beside the leader on the others, until each has had a slice of its own.</summary>
    private void RunSideBySide(double slice)
    {
        var threads = _monitor.Settings.Threads;
        var due = _field.FindAll(contender => contender != _leader && contender.StartUp <= slice && (contender.Attempt.Work == 0 || ShareOf(contender) >= RivalShare));
        if (due.Count == 0)
        {
            Advance(_leader, slice, threads);
            return;
        }
        Threads.Run(2, side =>
        {
            if (side == 0)
                Advance(_leader, slice, threads - 1);
            else
                due.ForEach(contender => Advance(contender, slice / due.Count, threads: 1));
        });
    }

    private void Advance(Contender contender, double work, int threads)
    {
        if (_monitor.ShouldStop)
            return;
        _monitor.Algorithm = contender.Engine.Name;
        contender.Advance(work, threads);
        if (contender == _leader)
            contender.Allowance = contender.Attempt.Work;
        if (!_monitor.IsClosed)
            _monitor.Algorithm = _leader.Engine.Name;
    }

    private void ImproveFor(Engine engine, Action<double> improve)
    {
        if (engine == _leader.Engine)
            improve(Leader.Work);
    }

    private bool IsInSight(Contender contender) => Outlook(contender) <= Horizon * TotalWork;

    /// <summary>
    /// The work left, taken with caution for a challenger: its estimate runs low under a weaker bound than the leader's, and one that
    /// has grown already will grow again.
    /// </summary>
    private double Outlook(Contender contender)
    {
        if (contender == _leader)
            return Leader.WorkLeft;
        var weakness = Gap(contender) / Gap(_leader) is > 1 and < double.PositiveInfinity and var ratio ? ratio : 1;
        return contender.Attempt.WorkLeft * weakness * contender.Growth * contender.Growth;
    }

    /// <summary>Estimates are rough, so a favourite that has lost the lead keeps pace, unless its bound is far the weaker.</summary>
    private double ShareOf(Contender contender)
    {
        if (contender == _field[0] && !(Gap(contender) > HopelessGap * Gap(_leader)))
            return 1;
        return IsRival(contender) ? RivalShare : ChallengersShare / (_field.Count - 1);
    }

    private bool IsRival(Contender contender)
    {
        if (contender.Attempt.Work == 0)
            return contender == _field.Find(IsWorthStarting);
        return IsInSight(contender) || IsInSight(_leader) ? Outlook(contender) <= Leader.WorkLeft : Gap(contender) <= Gap(_leader);
    }

    /// <summary>Whether one that is slow to start should not have to save up for that from the common share.</summary>
    private bool IsWorthStarting(Contender contender)
    {
        if (contender == _leader || contender.Attempt.Work > 0 || Leader.Work == 0)
            return false;
        return IsInSight(_leader)
            ? contender.Fit == Fit.Good && Handicap * contender.StartUp < Leader.WorkLeft
            : double.IsFinite(Leader.WorkLeft) || contender.StartUp < Leader.Work;
    }

    private bool Overtakes(Contender challenger)
    {
        if (challenger == _leader || challenger.Attempt.Work == 0)
            return false;
        var own = Outlook(challenger);
        var leaders = Leader.WorkLeft;
        if (IsInSight(challenger) || IsInSight(_leader))
            return Handicap * own < leaders && (double.IsFinite(leaders) || own < TotalWork || Gap(challenger) < Handicap * Gap(_leader));
        var areBothKnown = double.IsFinite(own) && double.IsFinite(leaders);
        if (areBothKnown && Math.Max(own, leaders) > Horizon * Math.Min(own, leaders) && Math.Min(own, leaders) < Horizon * Horizon * TotalWork)
            return own < leaders;
        return _monitor.Best is not null && Gap(challenger) < BetterGap * Gap(_leader);
    }

    private double Gap(Contender contender) => _monitor.Incumbent - contender.Attempt.Bound;

    private void Describe(Contender contender)
    {
        var attempt = contender.Attempt;
        if (attempt.Work == 0)
            return;
        var left = double.IsFinite(attempt.WorkLeft) ? $"about {attempt.WorkLeft:G2} left" : "no estimate";
        _monitor.Journal.Debug(FormattableString.Invariant(
            $"{contender.Engine.Name}: {attempt.Work:0} units of work, {left}, a gap of {_monitor.Form.ToUnits(Gap(contender)):G4}"));
    }

    private sealed class Contender(Engine engine, Fit fit, double startUp, Attempt attempt)
    {
        private double _leastTotal = double.PositiveInfinity;

        public Engine Engine { get; } = engine;

        public Fit Fit { get; } = fit;

        public double StartUp { get; } = startUp;

        public Attempt Attempt { get; } = attempt;

        /// <summary>The work that it may have done by now.</summary>
        public double Allowance { get; set; }

        /// <summary>Its estimate of all its work, over the least that it has given.</summary>
        public double Growth { get; private set; } = 1;

        public void Advance(double work, int threads)
        {
            Attempt.Advance(work, threads);
            var total = Attempt.Work + Attempt.WorkLeft;
            _leastTotal = Math.Min(_leastTotal, total);
            Growth = total > _leastTotal && double.IsFinite(total) ? total / _leastTotal : 1;
        }
    }
}
