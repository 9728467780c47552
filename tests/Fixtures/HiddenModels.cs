using Quadrille.Problems.Generators;

namespace Quadrille.Tests.Fixtures;

public enum Model { Labels, Machines, Rectangle, Qap, Knapsack, Count, IndependentSet, Image, Rules, Resources }

/// <summary>
/// Small models of the kinds that users write, with their variables shuffled. The seed decides whether a model's rows are stated or
/// are penalties, whether those are ample, just enough or too small, and whether one entry breaks the structure.
/// </summary>
internal sealed class HiddenModels
{
    private readonly SplitMix64 _random;
    private readonly ProblemBuilder _builder = new();
    private readonly double _unit;
    private readonly int _sign;
    private readonly double? _penalty;
    private int[] _order = [];

    private HiddenModels(int seed, double? penalty, double unit)
    {
        _random = new SplitMix64((ulong)seed);
        _penalty = penalty;
        _unit = unit;
        _sign = _random.Below(3) == 0 ? -1 : 1;
        _builder.Sense = _sign > 0 ? Sense.Min : Sense.Max;
    }

    public static Problem Make(Model model, int seed)
    {
        double?[] penalties = [null, 2, 5, 8, 9, 10, 14, 20, 35, 300, 1e7, null];
        double[] units = [1, 1, 0.01, 1, 0.001 * Math.PI];
        return Make(model, seed, penalties[seed % penalties.Length], isBroken: seed % 7 >= 5, units[seed % units.Length]);
    }

    /// <summary>The objective's coefficients are below 10.</summary>
    public static Problem Make(Model model, int seed, double? penalty, bool isBroken = false, double unit = 1)
    {
        var maker = new HiddenModels(seed, penalty, unit);
        maker.Write(model);
        var n = maker._order.Length;
        if (isBroken)
            maker.Add(maker._random.Below(2) == 0 ? 1 : -7, maker._random.Below(n), maker._random.Below(n));
        return maker._builder.Build();
    }

    private void Write(Model model)
    {
        Action write = model switch
        {
            Model.Labels => () => Labels(hasCapacities: false),
            Model.Machines => () => Labels(hasCapacities: true),
            Model.Rectangle => () => Assignment(3, 4),
            Model.Qap => () => Assignment(3, 3),
            Model.Knapsack => Knapsack,
            Model.Count => Count,
            Model.IndependentSet => IndependentSet,
            Model.Image => Image,
            Model.Resources => Resources,
            _ => Rules,
        };
        write();
    }

    private void Labels(bool hasCapacities)
    {
        const int Items = 4;
        const int Labels = 3;
        Declare(Items * Labels);
        var isOptional = _random.Below(3) == 0;
        for (var i = 0; i < Items; i++)
        {
            Require([.. Enumerable.Range(i * Labels, Labels).Select(variable => (1.0, variable))], isOptional ? 0 : 1, 1);
            var own = -_random.Between(0, isOptional ? 9 : 1);
            for (var j = 0; j <= i; j++)
            {
                var weight = j == i ? own : _random.Between(isOptional ? -6 : -1, 6);
                for (var k = 0; k < Labels; k++)
                    Add(weight, (i * Labels) + k, (j * Labels) + k);
            }
        }
        int[] sizes = [.. Enumerable.Range(0, Items).Select(_ => _random.Between(1, 9))];
        var capacity = _random.Between(6, 14);
        for (var k = 0; k < Labels && hasCapacities; k++)
            _builder.AddConstraint(sizes.Select((size, i) => ((double)size, _order[(i * Labels) + k])), upper: capacity + (_random.Below(6) == 0 ? 2 : 0));
    }

    private void Assignment(int rows, int columns)
    {
        Declare(rows * columns);
        var flows = Matrix(rows, _random.Below(4) == 0 ? -1 : 0);
        var distances = Matrix(columns, 0);
        foreach (var (first, second) in Enumerable.Range(0, _order.Length).SelectMany(first => Enumerable.Range(0, _order.Length).Select(second => (first, second))))
        {
            if (first == second || (first / columns != second / columns && first % columns != second % columns))
                Add(flows[first / columns, second / columns] * distances[first % columns, second % columns], first, second);
        }
        for (var i = 0; i < rows; i++)
            Require([.. Enumerable.Range(0, columns).Select(k => (1.0, (i * columns) + k))], 1, 1);
        for (var k = 0; k < columns; k++)
            Require([.. Enumerable.Range(0, rows).Select(i => (1.0, (i * columns) + k))], rows == columns ? 1 : 0, 1);
    }

    private void Knapsack()
    {
        const int Items = 8;
        const int Bits = 4;
        Declare(Items + Bits);
        AddRandomTerms(Items, -9, 0, density: 0.2 * _random.Below(3));
        var slack = Enumerable.Range(0, Bits).Select(bit => ((double)(1 << bit) + (bit == 1 && _random.Below(5) == 0 ? 1 : 0), Items + bit));
        var capacity = _random.Between(9, 20);
        Require([.. Enumerable.Range(0, Items).Select(i => ((double)_random.Between(1, 9), i)), .. slack], capacity, capacity);
    }

    /// <summary>Knapsack rows, whose weights may be cents or have full precision.</summary>
    private void Resources()
    {
        Declare(12);
        AddRandomTerms(12, -9, _random.Below(3), density: 0.6);
        for (var rows = _random.Between(2, 4); rows > 0; rows--)
        {
            var terms = _order.Select(variable => (Decimals.Multiply(_random.Between(0, 9), _unit), variable)).ToList();
            _builder.AddConstraint(terms, upper: Decimals.Multiply(_random.Between(8, 35), _unit));
        }
    }

    private void Count()
    {
        Declare(10);
        AddRandomTerms(10, -5, 5, density: 0.5);
        var count = _random.Between(1, 6);
        Require([.. Enumerable.Range(0, 10).Select(i => (1.0, i))], count, count);
    }

    private void IndependentSet()
    {
        Declare(11);
        AddRandomTerms(11, -9, 1, density: 0);
        for (var edges = _random.Between(8, 40); edges > 0; edges--)
        {
            var first = _random.Below(11);
            Require([(1, first), (1, (first + _random.Between(1, 10)) % 11)], 0, 1);
        }
    }

    /// <summary>Mostly submodular, and dense enough that no rule on degrees removes it.</summary>
    private void Image()
    {
        Declare(11);
        var frustration = 0.1 * _random.Below(4);
        for (var i = 0; i < 11; i++)
        {
            Add(_random.Between(-9, 9), i, i);
            foreach (var j in Enumerable.Range(0, i).Where(_ => _random.Unit() < 0.7))
            {
                var weight = _random.Between(1, 3) * (_random.Unit() < frustration ? -1 : 1);
                Add(weight, i, i);
                Add(weight, j, j);
                Add(-2 * weight, i, j);
            }
        }
    }

    /// <summary>Implications, equivalences and short covers, with variables that cost nothing.</summary>
    private void Rules()
    {
        Declare(11);
        AddRandomTerms(_random.Between(7, 11), -5, 5, density: 0.3);
        for (var rows = _random.Between(3, 9); rows > 0; rows--)
        {
            var terms = Enumerable.Range(0, _random.Between(2, 3)).Select(_ => (_random.Below(2) == 0 ? 1.0 : -1, _order[_random.Below(11)])).ToList();
            var side = _random.Between(0, 1);
            _builder.AddConstraint(terms, _random.Below(4) == 0 ? side : double.NegativeInfinity, side);
        }
    }

    private int[,] Matrix(int size, int least)
    {
        var matrix = new int[size, size];
        var isSymmetric = _random.Below(2) == 0;
        var hasDiagonal = _random.Below(2) == 0;
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
                matrix[i, j] = isSymmetric && j < i ? matrix[j, i] : i != j || hasDiagonal ? _random.Between(least, 2) : 0;
        }
        return matrix;
    }

    private void Declare(int count)
    {
        _builder.AddVariables(count);
        _order = [.. Enumerable.Range(0, count)];
        _random.Shuffle(_order.AsSpan());
    }

    private void AddRandomTerms(int count, int least, int most, double density)
    {
        for (var i = 0; i < count; i++)
        {
            foreach (var j in Enumerable.Range(0, i + 1).Where(j => j == i || _random.Unit() < density))
                Add(_random.Between(least, most), i, j);
        }
    }

    private void Add(double coefficient, int i, int j) => _builder.AddTerm(Decimals.Multiply(_sign * coefficient, _unit), _order[i], _order[j]);

    /// <summary>The sides are equal, or one apart.</summary>
    private void Require((double Coefficient, int Variable)[] terms, double lower, double upper)
    {
        if (_penalty is not { } penalty)
        {
            _builder.AddConstraint(terms.Select(term => (term.Coefficient, _order[term.Variable])), lower, upper);
            return;
        }
        _builder.AddConstant(Decimals.Multiply(_sign * penalty * lower * upper, _unit));
        foreach (var (a, i) in terms)
        {
            Add(-penalty * (lower + upper) * a, i, i);
            foreach (var (b, j) in terms)
                Add(penalty * a * b, i, j);
        }
    }
}
