namespace Quadrille.Solver.Numerics;

/// <summary>Neumaier's summation, which keeps the rounding errors and adds them back.</summary>
internal struct CompensatedSum
{
    /// <summary>A few roundings of a double change it by less than this share.</summary>
    public const double Rounding = 1e-15;

    private double _sum;
    private double _error;

    public readonly double Value => _sum + _error;

    public static double Of(IEnumerable<double> terms)
    {
        var sum = default(CompensatedSum);
        foreach (var term in terms)
            sum.Add(term);
        return sum.Value;
    }

    public void Add(double term)
    {
        var next = _sum + term;
        _error += Math.Abs(_sum) >= Math.Abs(term) ? _sum - next + term : term - next + _sum;
        _sum = next;
    }

    /// <summary>Adds a product, and what rounding took from it.</summary>
    public void AddProduct(double a, double b)
    {
        var product = a * b;
        Add(product);
        _error += Math.FusedMultiplyAdd(a, b, -product);
    }
}
