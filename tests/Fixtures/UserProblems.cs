using Quadrille.Problems.Checking;
using Quadrille.Problems.Generators;

namespace Quadrille.Tests.Fixtures;

/// <summary>
/// Small seeded problems with the numbers that users have. The objective and each row draw their own kind of number, and most rows
/// are built around a hidden point, so that they are tight there, or miss it by the least amount that their numbers can show.
/// </summary>
internal sealed class UserProblems
{
    private readonly SplitMix64 _random;
    private readonly ProblemBuilder _builder = new();
    private bool[] _hidden = [];

    private UserProblems(int seed) => _random = new SplitMix64(0x5EED_0000_0000 + (ulong)seed);

    public static Problem Make(int seed, int size) => new UserProblems(seed).Build(size);

    private Problem Build(int size)
    {
        var shape = Pick(Shape.None, Shape.Cardinality, Shape.Knapsack, Shape.Assignment, Shape.Qap, Shape.General, Shape.General, Shape.General);
        _builder.Sense = Pick(Sense.Min, Sense.Max);
        var side = _random.Between(2, (int)Math.Sqrt(size) + 1);
        if (shape == Shape.Qap)
            return new QapMatrices(side, Matrix(side, Costs()), Matrix(side, Chance(0.7) ? Whole(0, 9) : Thirds())).ToProblem(_builder.Sense);

        side = Math.Min(side, (int)Math.Sqrt(size));
        var n = shape == Shape.Assignment ? side * side : _random.Between(size / 2, size);
        _builder.AddVariables(n);
        _hidden = [.. Enumerable.Range(0, n).Select(_ => Chance(0.5))];
        AddObjective();
        AddRows(shape, side);
        return _builder.Build();
    }

    private void AddObjective()
    {
        var n = _builder.VariableCount;
        var cost = Costs();
        var density = Pick(0, 0.15, 0.4, 0.9);
        var atHidden = 0.0;
        for (var i = 0; i < n; i++)
        {
            foreach (var j in Enumerable.Range(0, i + 1).Where(j => j == i || Chance(density)))
            {
                var coefficient = cost();
                _builder.AddTerm(coefficient, i, j);
                atHidden += _hidden[i] && _hidden[j] ? coefficient : 0;
            }
        }
        _builder.AddConstant(Pick(0, 0, cost(), -atHidden));
        if (Chance(0.15))
            AddPenalty();
    }

    /// <summary>M (the sum of some variables - k)^2, multiplied out as QUBO tools do.</summary>
    private void AddPenalty()
    {
        var m = BigM() * (_builder.Sense == Sense.Min ? 1 : -1);
        var members = Some(0.6);
        var k = _random.Between(1, 2);
        _builder.AddConstant(m * k * k);
        foreach (var i in members)
        {
            _builder.AddTerm(m * (1 - (2 * k)), i);
            foreach (var j in members.Where(j => j < i))
                _builder.AddTerm(2 * m, i, j);
        }
    }

    private void AddRows(Shape shape, int side)
    {
        var all = Enumerable.Range(0, _builder.VariableCount).ToArray();
        switch (shape)
        {
            case Shape.Cardinality:
                var count = _random.Between(1, all.Length) - (Chance(0.2) ? 0.5 : 0);
                Add([.. all.Select(j => (1.0, j))], Pick(count, count - 2), count);
                break;
            case Shape.Knapsack:
                AddAroundHidden(all, Weights(), kind: 0);
                break;
            case Shape.Assignment:
                foreach (var line in Enumerable.Range(0, side))
                {
                    Add([.. all.Where(cell => cell / side == line).Select(j => (1.0, j))], 1, 1);
                    Add([.. all.Where(cell => cell % side == line).Select(j => (1.0, j))], 1, 1);
                }
                break;
            case Shape.General:
                for (var rows = _random.Between(1, 4); rows > 0; rows--)
                    AddAroundHidden(Some(Pick(0.3, 0.7, 1)), Chance(0.3) ? Signed(Weights()) : Weights(), _random.Below(4));
                break;
        }
        if (Chance(0.08))
            _builder.AddConstraint([], lower: Pick(-1, 0, 0, 1e-9, 1));
    }

    /// <summary>The kinds are an upper side, a lower side, an equation and a range.</summary>
    private void AddAroundHidden(int[] variables, Func<double> weight, int kind)
    {
        var terms = variables.Select(j => (Coefficient: weight(), Variable: j)).ToList();
        if (terms.Count > 0 && Chance(0.2))
        {
            for (var times = _random.Between(1, 2); times > 0; times--)
                terms[_random.Below(terms.Count)] = (Pick(-1, 1) * BigM(), Pick(variables));
        }
        var taken = terms.Where(term => _hidden[term.Variable]).Select(term => term.Coefficient).ToList();
        var exactSum = taken.Aggregate(default(ExactNumber), (total, term) => total + ExactNumber.From(term)).ToDouble();
        var sum = Pick(exactSum, exactSum, taken.Sum());
        var side = Decimals.Add(sum, Pick(0, 0, 0, 0, 0.01, -0.01, 1, -1, 1e-7 * sum, -1e-7 * sum, weight(), -weight()));
        Add(terms, kind == 0 ? double.NegativeInfinity : side, kind == 1 ? double.PositiveInfinity : kind == 3 ? side + Math.Abs(weight()) : side);
    }

    private void Add(List<(double Coefficient, int Variable)> terms, double lower, double upper)
    {
        _builder.AddConstraint(terms, lower, upper);
        if (Chance(0.04))
            _builder.AddConstraint(terms, lower, upper);
        if (Chance(0.04))
            _builder.AddConstraint(terms.Select(term => (-2 * term.Coefficient, term.Variable)), -2 * upper, -2 * lower);
    }

    private Func<double> Costs()
    {
        var scale = Math.Pow(10, _random.Between(-9, 10));
        var plain = Pick(Whole(-9, 9), Whole(0, 2), Signed(Cents(100)), Signed(Cents(1e7)), Signed(Thirds()), Signed(Full(1)), Signed(Full(scale)), Tied(scale), Spread());
        if (Chance(0.65))
            return plain;
        var m = BigM();
        var big = Pick(() => m, () => -m, () => Pick(-1, 1, 2) * m, BigM, () => m + plain());
        var share = Pick(0.05, 0.2, 0.6);
        return () => Chance(share) ? big() : plain();
    }

    private Func<double> Weights()
    {
        var scale = Math.Pow(10, _random.Between(-9, 10));
        var large = Math.Pow(10, _random.Between(4, 10));
        return Pick(Whole(0, 9), Thirds(), Cents(large), Cents(large), Full(large), Full(scale), Spread(), () => Math.Round(large * _random.Unit()), () => large + _random.Below(3));
    }

    private double[] Matrix(int n, Func<double> entry)
    {
        var matrix = Enumerable.Range(0, n * n).Select(_ => Chance(0.25) ? 0 : entry() + 0.0).ToArray();
        return Chance(0.5) ? matrix : [.. matrix.Select((_, cell) => matrix[Math.Min(cell, (cell % n * n) + (cell / n))])];
    }

    private Func<double> Whole(int least, int most) => () => _random.Between(least, most);

    private Func<double> Cents(double most) => () => Math.Round(100 * most * _random.Unit()) / 100;

    private Func<double> Full(double most) => () => most * _random.Unit();

    private Func<double> Spread() => () => Math.Pow(10, (19 * _random.Unit()) - 9);

    /// <summary>Small multiples of a number with no short decimals, in full or to 12 digits.</summary>
    private Func<double> Thirds()
    {
        var unit = Pick(1.0 / 3, 1.0 / 3, 0.1, Math.Sqrt(2), 1.0 / 7);
        var digits = Pick("G17", "G17", "G15", "G12");
        return () => Repository.Number((unit * _random.Between(0, 6)).ToString(digits, System.Globalization.CultureInfo.InvariantCulture));
    }

    /// <summary>A few full-precision values that have no common step, again and again.</summary>
    private Func<double> Tied(double scale)
    {
        double[] values = [0, scale * _random.Unit(), scale * _random.Unit()];
        return Signed(() => Pick(values));
    }

    private Func<double> Signed(Func<double> size) => () => Pick(-1, 1) * size();

    private double BigM() => Math.Pow(10, _random.Between(6, 10));

    private int[] Some(double share) => [.. Enumerable.Range(0, _builder.VariableCount).Where(_ => Chance(share))];

    private bool Chance(double probability) => _random.Unit() < probability;

    private T Pick<T>(params T[] choices) => choices[_random.Below(choices.Length)];
}
