namespace Quadrille.Solver.Ranking;

/// <summary>The k best distinct solutions that are known. Any thread may call it.</summary>
internal sealed class SolutionPool(MinForm form, int size)
{
    private readonly Lock _lock = new();
    private readonly List<RankedSolution> _solutions = [];

    /// <summary>The variables on which two solutions must differ. Those that only serve a reformulation come after them.</summary>
    public int Distinguishing { get; } = form.Problem.Origin?.Bits ?? form.N;

    /// <summary>Best first.</summary>
    public RankedSolution[] Solutions
    {
        get
        {
            lock (_lock)
                return [.. _solutions];
        }
    }

    /// <summary>A solution gets in only if its objective, as a minimisation, is below this.</summary>
    public double Threshold
    {
        get
        {
            lock (_lock)
                return _solutions.Count < size ? double.PositiveInfinity : form.Sign * _solutions[^1].Objective;
        }
    }

    /// <summary>Keeps a feasible point if it is new and among the best. Returns whether it did.</summary>
    public bool Add(int[] ones, double objective)
    {
        lock (_lock)
        {
            if (form.Sign * objective >= Threshold || _solutions.Exists(known => known.Objective == objective && AreSame(known.Solution, ones)))
                return false;
            var place = _solutions.FindLastIndex(known => form.Sign * known.Objective <= form.Sign * objective) + 1;
            _solutions.Insert(place, new RankedSolution(objective, ones));
            if (_solutions.Count > size)
                _solutions.RemoveAt(size);
            return true;
        }
    }

    public RankedSolution? BestIn(Region region)
    {
        lock (_lock)
            return _solutions.Find(known => region.Contains((int[])known.Solution));
    }

    public bool AreSame(IReadOnlyList<int> first, IReadOnlyList<int> second) =>
        first.TakeWhile(variable => variable < Distinguishing).SequenceEqual(second.TakeWhile(variable => variable < Distinguishing));
}
