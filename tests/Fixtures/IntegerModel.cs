using Quadrille.Problems.Generators;

namespace Quadrille.Tests.Fixtures;

/// <summary>A small seeded model with every kind of variable and row, and its feasible points by enumeration in <see cref="decimal"/>s.</summary>
internal sealed class IntegerModel
{
    private readonly SplitMix64 _random;
    private readonly Data _data;
    private readonly IntegerProblemBuilder _builder = new();
    private readonly List<int[]> _domains = [];
    private readonly List<Func<int[], bool>> _rows = [];
    private readonly List<(double Coefficient, int First, int Second)> _objective;

    public IntegerModel(int seed, Data data)
    {
        _random = new SplitMix64(((ulong)seed * 10) + (ulong)data);
        _data = data;
        _builder.Sense = (Sense)_random.Below(2);
        for (var count = _random.Between(2, 4); count > 0; count--)
            AddVariable(_domains.Count == 0 ? 0 : _random.Below(3));
        _objective = Terms(_random.Between(2, 7), data, withProducts: true);
        foreach (var (coefficient, first, second) in _objective)
        {
            if (second < 0)
                _builder.AddTerm(coefficient, first);
            else
                _builder.AddTerm(coefficient, first, second);
        }
        for (var count = _random.Below(3); count > 0; count--)
            AddRow();
        if (_random.Below(5) == 0)
            AddSet();
    }

    public Problem Build() => _builder.Build();

    /// <summary>Each as its values with spaces between them, and its objective.</summary>
    public Dictionary<string, double> FeasiblePoints()
    {
        IEnumerable<int[]> points = [[]];
        foreach (var domain in _domains)
            points = points.SelectMany(point => domain.Select(value => (int[])[.. point, value]));
        return points.Where(point => _rows.TrueForAll(holds => holds(point)))
            .ToDictionary(point => string.Join(' ', point), point => (double)Sum(_objective, point));
    }

    private static decimal Sum(List<(double Coefficient, int First, int Second)> terms, int[] point) =>
        terms.Sum(term => (decimal)term.Coefficient * point[term.First] * (term.Second < 0 ? 1 : point[term.Second]));

    private void AddVariable(int kind)
    {
        var name = $"v{_domains.Count}";
        var lower = _random.Between(-4, 3);
        var count = _random.Between(1, 6);
        _ = kind switch { 0 => _builder.AddBinary(name), 1 => _builder.AddSpin(name), _ => _builder.AddInteger(name, lower, lower + count - 1) };
        _domains.Add(kind switch { 0 => [0, 1], 1 => [-1, 1], _ => [.. Enumerable.Range(lower, count)] });
    }

    private List<(double Coefficient, int First, int Second)> Terms(int count, Data data, bool withProducts) =>
    [
        .. Enumerable.Range(0, count).Select(_ => (
            _random.Below(3) == 0 ? 1 : RandomProblems.Coefficient(_random, data),
            _random.Below(_domains.Count),
            withProducts && _random.Below(2) == 0 ? _random.Below(_domains.Count) : -1)),
    ];

    /// <summary>
    /// Its side is its value at some point, so that ties are common. Data with all its digits has none, as a tie there is a matter of
    /// tolerance.
    /// </summary>
    private void AddRow()
    {
        var terms = Terms(_random.Between(1, 3), _data, withProducts: _random.Below(2) == 0);
        var side = (double)Sum(terms, [.. _domains.Select(domain => domain[_random.Below(domain.Length)])]) + (_data == Data.Real ? 1e-7 : 0);
        var kind = _random.Below(4);
        var lower = kind == 0 ? double.NegativeInfinity : side;
        var upper = kind == 1 ? double.PositiveInfinity : kind == 3 ? (double)((decimal)side + 3) : side;
        (int Variable, bool Value)? condition = _random.Below(3) == 0 ? (0, _random.Below(2) == 0) : null;
        var linear = terms.Where(term => term.Second < 0).Select(term => (term.Coefficient, term.First));
        _builder.AddConstraint(linear, lower, upper, products: terms.Where(term => term.Second >= 0), onlyIf: condition);
        _rows.Add(point => (condition is var (variable, value) && point[variable] == 1 != value)
            || ((double)Sum(terms, point) is var sum && sum >= lower && sum <= upper));
    }

    private void AddSet()
    {
        var members = Enumerable.Range(0, _domains.Count).Where(_ => _random.Below(3) > 0).ToList();
        _builder.AddSos1(members);
        _rows.Add(point => members.Count(member => point[member] != 0) <= 1);
    }
}
