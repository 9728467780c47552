namespace Quadrille.Problems.Reformulations;

/// <summary>
/// States rows with products, conditions and SOS1 sets as linear rows, with <see cref="Helper"/>s. A product gets only those of
/// Fortet's inequalities that its rows press against, and a condition the least M that frees its row.
/// </summary>
internal sealed class RowLinearization(ProblemBuilder builder, UniqueNames names, Code[] codes)
{
    private readonly OrderedDictionary<(int First, int Second), Product> _products = [];

    public List<Helper> Helpers { get; } = [];

    public void Add(RowSum sum, double lower, double upper, string? name)
    {
        lower = Decimals.Add(-sum.Constant, lower);
        upper = Decimals.Add(-sum.Constant, upper);
        if (double.IsNegativeInfinity(lower) && double.IsPositiveInfinity(upper))
            return;
        var terms = LinearTerms(sum, lower, upper);
        if (terms.Count > 0 || lower > 0 || upper < 0)
            builder.AddConstraint(terms, lower, upper, name);
    }

    /// <summary>Adds a row that holds only while a 0-1 variable has a value.</summary>
    public void AddIf(int variable, bool value, RowSum sum, double lower, double upper, string name)
    {
        var (least, most) = sum.Range;
        var terms = LinearTerms(sum, lower, upper);
        foreach (var (sign, side, excess) in new[] { (-1, lower, Decimals.Add(lower, -least)), (+1, upper, Decimals.Add(most, -upper)) })
        {
            if (!(excess > 0))
                continue;
            var m = sign * Math.Ceiling(excess);
            var limit = Decimals.Add(side, -sum.Constant);
            (double, int) release = (-m, variable);
            // An M must not go into a number that has a tolerance, which would grow with it.
            if (value && Decimals.Places([limit, .. terms.Select(term => term.Coefficient)]) is not null
                && Decimals.Places(Decimals.Add(limit, m)) is not null)
            {
                release = (m, variable);
                limit = Decimals.Add(limit, m);
            }
            else if (value)
            {
                release = (-m, Complement(variable));
            }
            builder.AddConstraint([.. terms, release], sign < 0 ? limit : double.NegativeInfinity, sign > 0 ? limit : double.PositiveInfinity, name);
        }
    }

    public void Add(Sos1 set, UserModel model)
    {
        var members = set.Variables.Distinct().Select(j => model.Columns[j].IsZeroOne ? codes[j].FirstBit : NonZero(j, model.Columns[j].Name));
        builder.AddConstraint([.. members.Select(member => (1.0, member))], upper: 1, name: set.Name);
    }

    /// <summary>Ties each product's variable to its factors, once all rows are there.</summary>
    public void Finish()
    {
        foreach (var ((first, second), product) in _products)
        {
            if (product.IsPressedDown)
                builder.AddConstraint([(1, first), (1, second), (-1, product.Variable)], upper: 1);
            if (!product.IsPressedUp)
                continue;
            builder.AddConstraint([(1, product.Variable), (-1, first)], upper: 0);
            builder.AddConstraint([(1, product.Variable), (-1, second)], upper: 0);
        }
    }

    private List<(double Coefficient, int Variable)> LinearTerms(RowSum sum, double lower, double upper)
    {
        if (sum.Products.Count == 0)
            return sum.Terms;
        var terms = sum.Terms.ToList();
        foreach (var (factors, coefficient) in sum.Products.Where(product => product.Value != 0))
        {
            if (!_products.TryGetValue(factors, out var product))
                product = _products[factors] = new Product(AddHelper(new Helper(HelperKind.Product, factors.First, factors.Second), "and"));
            product.IsPressedDown |= double.IsFinite(coefficient > 0 ? upper : lower);
            product.IsPressedUp |= double.IsFinite(coefficient > 0 ? lower : upper);
            terms.Add((coefficient, product.Variable));
        }
        return terms;
    }

    private int Complement(int variable)
    {
        var complement = AddHelper(new Helper(HelperKind.Complement, variable), "not");
        builder.AddConstraint([(1, variable), (1, complement)], 1, 1);
        return complement;
    }

    private int NonZero(int j, string name)
    {
        var isNonZero = AddHelper(new Helper(HelperKind.NonZero, j), "used");
        var sum = new RowSum();
        new Expansion(sum, isExact: false).AddLinear(1, codes[j]);
        AddIf(isNonZero, value: false, sum, 0, 0, $"zero_{name}");
        return isNonZero;
    }

    private int AddHelper(Helper helper, string word)
    {
        Helpers.Add(helper);
        return builder.AddVariable(names.Take($"{word}#{Helpers.Count}"));
    }

    private sealed record Product(int Variable)
    {
        public bool IsPressedDown { get; set; }

        public bool IsPressedUp { get; set; }
    }
}
