using System.Runtime.InteropServices;

namespace Quadrille.Problems.Reformulations;

/// <summary>The left side of one row, in 0-1 variables.</summary>
internal sealed class RowSum : ITermSum
{
    public double Constant { get; private set; }

    public List<(double Coefficient, int Variable)> Terms { get; } = [];

    public Dictionary<(int First, int Second), double> Products { get; private set; } = [];

    /// <summary>The sum lies between these at every point.</summary>
    public (double Least, double Most) Range
    {
        get
        {
            var least = Constant;
            var most = Constant;
            foreach (var coefficient in Terms.Select(term => term.Coefficient).Concat(Products.Values))
            {
                least = Decimals.Add(least, Math.Min(0, coefficient));
                most = Decimals.Add(most, Math.Max(0, coefficient));
            }
            return (least, most);
        }
    }

    public void Clear()
    {
        Constant = 0;
        Terms.Clear();
        if (Products.Count > 0)
            Products = [];
    }

    public void AddConstant(double value) => Constant = Decimals.Add(Constant, Limits.RequireCoefficient(value));

    public void AddTerm(double coefficient, int i, int j)
    {
        if (i == j)
        {
            Terms.Add((coefficient, i));
            return;
        }
        Limits.Require(Products.Count < Limits.Variables, "products in constraints", Limits.Variables);
        ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(Products, (Math.Min(i, j), Math.Max(i, j)), out _);
        sum = Decimals.Add(sum, coefficient);
    }
}
