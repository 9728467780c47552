namespace Quadrille.Solver.Presolve;

/// <summary>The same objective over the rows of the <see cref="RowSimplifier"/>, so that an empty or repeated row hides no structure.</summary>
internal sealed class SimplerRows(MinForm original, Constraint[] rows) : Surrogate(original)
{
    public override double ToUnits(double value) => value;

    public override double OriginalBound(double bound) => bound;

    public override double OriginalGap(int[] ones, double gap) => gap;

    protected override MinForm BuildForm() => Original.Over(rows);
}
