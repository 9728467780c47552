namespace Quadrille.Solver.Presolve;

/// <summary>
/// A problem that is easier to bound than the original, and whose feasible points are feasible there. Its solutions are evaluated
/// on the original, and its bounds are carried back, so a surrogate that turns out to be a poor likeness costs only time.
/// Its values are taken in the units of its coefficients as they were built.
/// </summary>
internal abstract class Surrogate(MinForm original)
{
    public MinForm Form => field ??= BuildForm();

    /// <summary>Whether its optimum may be far from the original's.</summary>
    public bool IsGuess { get; protected init; }

    /// <summary>What to tell the user of it.</summary>
    public virtual string? Finding => null;

    /// <summary>A bound on the original's points that it does not stand for.</summary>
    public double Ceiling { get; protected init; } = double.PositiveInfinity;

    protected MinForm Original { get; } = original;

    /// <summary>A value of the surrogate's form, in the units of its coefficients.</summary>
    public virtual double ToUnits(double value) => Form.ToUnits(value);

    /// <summary>A point of the surrogate, as the original's variables at 1.</summary>
    public virtual int[] OriginalPoint(int[] ones) => ones;

    /// <summary>A point of the original, as the surrogate's variables at 1.</summary>
    public virtual int[] OwnPoint(int[] ones) => ones;

    /// <summary>No point of the original is below this, if none of the surrogate is below the given bound.</summary>
    public abstract double OriginalBound(double bound);

    /// <summary>How far above the original's optimum a point may be, if it is within the gap of the surrogate's.</summary>
    public abstract double OriginalGap(int[] ones, double gap);

    /// <summary>Whether the best point of a short heuristic, or its finding none, suggests that a guess will prove the optimum.</summary>
    public virtual bool IsPromising(int[]? best) => true;

    protected abstract MinForm BuildForm();

    /// <summary>What the surrogate may leave open at a value: half of what the original may.</summary>
    protected double HalfTolerance(double value) => Original.Tolerance(OriginalBound(value)) / 2;

    /// <summary>More than the rounding in sums of the given size.</summary>
    protected double Rounding(double size) => Original.IsExact ? 0 : CompensatedSum.Rounding * size;
}
