namespace Quadrille.Solver.Engines.Assignment;

/// <summary>
/// The symmetries of one matrix of a QAP, for orbital branching (Ostrowski et al.). Twins, which a plain swap exchanges, form classes.
/// The other symmetries, such as a grid's mirrors, are listed as permutations of those classes.
/// </summary>
internal sealed class Symmetry
{
    private const int MaxListed = 4000;
    private const int MaxSteps = 200_000;

    private readonly int[] _classOf;
    private readonly List<int[]> _maps = [];

    /// <summary>With no matrix, there is no symmetry.</summary>
    public Symmetry(double[]? matrix, int n)
    {
        _classOf = [.. Enumerable.Range(0, n)];
        if (matrix is null)
            return;
        for (var i = 0; i < n; i++)
            _classOf[i] = Enumerable.Range(0, i + 1).First(j => AreTwins(matrix, n, i, j));
        HasTwins = _classOf.Distinct().Count() < n;
        ListMaps(matrix, n);
    }

    public bool HasTwins { get; }

    public int MapCount => _maps.Count;

    /// <summary>Keeps those of the maps that leave a point's class in place, and returns how many they are.</summary>
    public int Stabilise(ReadOnlySpan<int> maps, int point, Span<int> kept)
    {
        var count = 0;
        foreach (var map in maps)
        {
            if (_maps[map][_classOf[point]] == _classOf[point])
                kept[count++] = map;
        }
        return count;
    }

    /// <summary>Labels each point with its orbit under the maps and the twins' swaps. Only the labels of free points mean anything.</summary>
    public void Orbits(ReadOnlySpan<int> maps, Span<int> labels)
    {
        _classOf.CopyTo(labels);
        for (var hasChanged = !maps.IsEmpty; hasChanged;)
        {
            hasChanged = false;
            foreach (var map in maps)
            {
                foreach (var point in _classOf)
                {
                    var image = _maps[map][point];
                    hasChanged |= labels[point] != labels[image];
                    labels[point] = labels[image] = Math.Min(labels[point], labels[image]);
                }
            }
        }
        for (var point = 0; point < _classOf.Length; point++)
            labels[point] = labels[_classOf[point]];
    }

    private static bool AreTwins(double[] m, int n, int i, int j) => m[(i * n) + i] == m[(j * n) + j] && m[(i * n) + j] == m[(j * n) + i]
        && Enumerable.Range(0, n).All(h => h == i || h == j || (m[(i * n) + h] == m[(j * n) + h] && m[(h * n) + i] == m[(h * n) + j]));

    /// <summary>By backtracking over the classes. A list that is cut short still generates a group of true symmetries.</summary>
    private void ListMaps(double[] m, int n)
    {
        var classes = _classOf.Distinct().ToArray();
        var signature = Enumerable.Range(0, n).Select(i => (
            _classOf.Count(other => other == i),
            m[(i * n) + i],
            m[(i * n) + Array.LastIndexOf(_classOf, _classOf[i])],
            string.Join(' ', m.Skip(i * n).Take(n).Order()))).ToArray();
        var (map, isTaken, steps) = (new int[n], new bool[n], 0);
        Extend(0);

        void Extend(int placed)
        {
            if (placed == classes.Length)
            {
                if (classes.Any(point => map[point] != point))
                    _maps.Add((int[])map.Clone());
                return;
            }
            var point = classes[placed];
            foreach (var image in classes)
            {
                if (_maps.Count == MaxListed || isTaken[image] || signature[image] != signature[point] || ++steps > MaxSteps
                    || classes.Take(placed).Any(other => m[(point * n) + other] != m[(image * n) + map[other]] || m[(other * n) + point] != m[(map[other] * n) + image]))
                    continue;
                (map[point], isTaken[image]) = (image, true);
                Extend(placed + 1);
                isTaken[image] = false;
            }
        }
    }
}
