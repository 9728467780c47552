using Quadrille.Solver.Presolve.Squares;

namespace Quadrille.Solver.Presolve;

/// <summary>
/// Penalties as constraints, by a global argument. The objective is split into a remainder and squares, each of which is 0 where its row
/// is met. The remainder under those rows is the problem that the user had. Its optimum is the original's if no point that pays a
/// penalty can be as good. That follows from the least remainder if the penalties are large, and otherwise perhaps from a second
/// problem with wider rows. If neither shows it, the original is searched, from a good solution.
/// </summary>
internal sealed class Penalties
{
    /// <summary>A remainder that could gain more than this many penalties for each variable is no objective beside them.</summary>
    private const double MostGainPerVariable = 2;

    private readonly Remainder _rest;
    private readonly double _error;

    private Penalties(Remainder rest)
    {
        _rest = rest;
        _error = rest.Error;
        Floor = rest.Constant + rest.Least - _error;
    }

    /// <summary>A bound on every point.</summary>
    public double Floor { get; }

    private double LeastCost => _rest.Squares.Min(square => square.Cost(1));

    public static Penalties? Find(MinForm form)
    {
        if (form.Pairs.Count == 0)
            return null;
        var rest = new Remainder(form);
        WeightedSquares.Take(rest);
        GroupSquares.Take(rest);
        if (rest.Squares.Count == 0)
            return null;
        var penalties = new Penalties(rest);
        return -rest.Least <= MostGainPerVariable * form.N * penalties.LeastCost ? penalties : null;
    }

    /// <summary>The remainder on the points that pay no penalty.</summary>
    public Surrogate Enforced() => new UnderRows(this, [.. _rest.Squares.Select(square => square.Row)], Floor + LeastCost, null);

    /// <summary>
    /// The remainder plus the least penalty, on the points that miss the rows by too little to be ruled out against the incumbent.
    /// <paramref name="enforcedBound"/> holds for the points that pay none. Null if that cannot close the gap.
    /// </summary>
    public Surrogate? Widened(double enforcedBound, double incumbent)
    {
        var ceiling = enforcedBound;
        var rows = new List<Constraint>();
        foreach (var square in _rest.Squares)
        {
            var miss = Math.Max(0, Math.Floor(Math.Sqrt(2 * Math.Max(0, incumbent - Floor) / square.Weight)) - 1);
            while (Floor + square.Cost(miss + 1) < incumbent && miss < Decimals.ExactRange)
                miss++;
            if (miss > 0 && square.IsGroup)
                return null;
            rows.Add(square.Row with { Lower = square.Row.Lower - miss, Upper = square.Row.Upper + miss });
            ceiling = Math.Min(ceiling, Floor + square.Cost(miss + 1));
        }
        return new UnderRows(this, [.. rows], ceiling, LeastCost);
    }

    private sealed class UnderRows : Restatement
    {
        private readonly Remainder _rest;
        private readonly Constraint[] _rows;
        private readonly bool _isWidened;

        /// <summary><paramref name="paid"/> is what the points that it stands for pay at least, if they pay.</summary>
        public UnderRows(Penalties penalties, Constraint[] rows, double ceiling, double? paid) : base(penalties._rest.Form)
        {
            _rest = penalties._rest;
            _rows = rows;
            _isWidened = paid is not null;
            Constant = _rest.Constant + (paid ?? 0);
            Error = penalties._error;
            Ceiling = ceiling;
            IsGuess = !_isWidened;
        }

        public override string? Finding => _isWidened ? null : _rows.Length == 1 ? "a penalty as a constraint" : $"{_rows.Length} penalties as constraints";

        /// <summary>A group that is widened has lost its structure, so there the penalties must be large enough by themselves.</summary>
        public override bool IsPromising(int[]? best) =>
            best is not null && (!_rest.Squares.Exists(square => square.IsGroup) || Original.Cutoff(Original.Evaluate(best)!.Value) < Ceiling);

        public override double OriginalGap(int[] ones, double gap) => _isWidened ? double.PositiveInfinity : base.OriginalGap(ones, gap);

        protected override MinForm BuildForm() => FormOf(_rest.Linear, UpperPairs(_rest.Values), [.. Original.Problem.Constraints, .. _rows]);
    }
}
