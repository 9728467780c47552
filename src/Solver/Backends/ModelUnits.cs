namespace Quadrille.Solver.Backends;

/// <summary>What the numbers of a linear model are scaled for.</summary>
internal enum ModelUnits
{
    /// <summary>A floating-point back end.</summary>
    Floats,

    /// <summary>CP-SAT. The data is multiplied by the split's grain, since a symmetric split makes halves; u and v are rounded up, and l and m down.</summary>
    Integers,

    /// <summary>A file, which keeps the form's own numbers.</summary>
    Unscaled,
}

internal static class ModelUnitsExtensions
{
    public static double Scale(this ModelUnits units, MinForm form, double size, int grain = 1) => units switch
    {
        ModelUnits.Floats => LinearModel.ScaleFor(size, form.IsExact),
        ModelUnits.Unscaled => 1,
        _ => form.IsExact ? grain : throw CpSatMip.Overflow(),
    };
}
