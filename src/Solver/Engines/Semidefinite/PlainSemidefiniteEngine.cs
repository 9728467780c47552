namespace Quadrille.Solver.Engines.Semidefinite;

/// <summary>
/// The semidefinite bound without cuts, for a few loose rows. There most of the gap comes from filling each row with parts of items,
/// which only branching ends. Cuts then save a third of the nodes, at five times the cost of each.
/// </summary>
internal sealed class PlainSemidefiniteEngine : SemidefiniteEngine
{
    private const int MaxVariables = 150;
    private const int MostRows = 30;

    /// <summary>With fewer products to a variable, a linearization is usually quicker.</summary>
    private const double SparseDegree = 5;

    public override string Name => "plain-semidefinite";

    protected override bool UsesCuts => false;

    public override Fit Judge(MinForm form)
    {
        var rows = form.Constraints.Rows;
        if (form.N > MaxVariables || form.PairCount == 0 || rows.Length is < 2 or > MostRows || !Array.TrueForAll(rows, ConstraintSet.IsLoose))
            return Fit.None;
        return form.Degree > SparseDegree && form.HasMostlyGains ? Fit.Good : Fit.Fair;
    }
}
