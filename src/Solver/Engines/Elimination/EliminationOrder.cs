using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Engines.Elimination;

/// <summary>
/// An order of the variables in which few at a time are on the boundary: not yet eliminated, with a neighbour that is. It sweeps the
/// graph along its Fiedler vector, or in the file's order. A step that does not widen the boundary never hurts, and is taken at once.
/// </summary>
internal sealed class EliminationOrder
{
    private const long MostTableBytes = 1 << 27;
    private const int MaxWidth = 27;

    private const double WorkPerByte = 8e-8;
    private const double WorkPerStep = 2e-3;

    /// <summary>The products that smoothing may read in all.</summary>
    private const int SmoothingEffort = 4_000_000;

    private EliminationOrder(MinForm form, int[] variables, int[] widths)
    {
        Variables = variables;
        StepOf = new int[form.N];
        for (var step = 0; step < form.N; step++)
            StepOf[variables[step]] = step;
        Width = widths.Max();
        Range = RangeOf(form);
        EntryBytes = !form.IsExact || Range > short.MaxValue ? sizeof(double) : Range > sbyte.MaxValue ? sizeof(short) : sizeof(sbyte);
        Work = widths.Sum(WorkOfStep);
    }

    public int[] Variables { get; }

    public int[] StepOf { get; }

    public int Width { get; }

    /// <summary>No entry of a table is farther than this from its first, nor is any sum in a step.</summary>
    public double Range { get; }

    /// <summary>The size of the smallest type that holds that range.</summary>
    public int EntryBytes { get; }

    /// <summary>Of one pass, as an <see cref="Search.Attempt"/> counts it.</summary>
    public double Work { get; }

    /// <summary>Null if it finds none that is narrow enough.</summary>
    public static EliminationOrder? Find(MinForm form)
    {
        if (form.N == 0 || form.Degree > 2 * MaxWidth)
            return null;
        var position = Positions(form.Pairs, form.N);
        int[] byFile = [.. Enumerable.Range(0, form.N)];
        int[] byPosition = [.. byFile.OrderBy(variable => position[variable])];
        int[][] guides = [byFile, byPosition, [.. Enumerable.Reverse(byPosition)]];
        return guides.Select(guide => Sweep(form, guide)).Where(order => order is not null).MinBy(order => order!.Work);
    }

    public double WorkOfStep(int width)
    {
        var bytes = (long)EntryBytes << width;
        return bytes > MostTableBytes ? double.PositiveInfinity : WorkPerStep + (bytes * WorkPerByte);
    }

    /// <summary>Two entries differ by no more than the positive, or the negative, products that join the boundary to what is eliminated.</summary>
    private double RangeOf(MinForm form)
    {
        double positive = 0, negative = 0, widest = 0, heaviest = 0;
        foreach (var variable in Variables)
        {
            var weight = Math.Abs(form.C[variable]);
            for (var k = form.Pairs.Starts[variable]; k < form.Pairs.Starts[variable + 1]; k++)
            {
                var product = form.Pairs.Values[k];
                var direction = StepOf[form.Pairs.Columns[k]] > StepOf[variable] ? 1 : -1;
                positive += direction * Math.Max(0, product);
                negative += direction * Math.Max(0, -product);
                weight += Math.Abs(product);
            }
            widest = Math.Max(widest, Math.Max(positive, negative));
            heaviest = Math.Max(heaviest, weight);
        }
        return widest + (2 * heaviest);
    }

    private static EliminationOrder? Sweep(MinForm form, int[] guide)
    {
        var pairs = form.Pairs;
        var isReached = new bool[form.N];
        var isDone = new bool[form.N];
        int[] unreached = [.. Enumerable.Range(0, form.N).Select(i => pairs.ColumnsOf(i).Length)];
        var boundary = new List<int>();
        var variables = new int[form.N];
        var widths = new int[form.N];
        for (int step = 0, next = 0; step < form.N; step++)
        {
            while (isDone[guide[next]])
                next++;
            var harmless = boundary.FindIndex(variable => unreached[variable] == 0);
            if (harmless < 0)
                harmless = boundary.FindIndex(variable => unreached[variable] == 1);
            var chosen = variables[step] = harmless >= 0 ? boundary[harmless] : guide[next];
            var before = boundary.Count;
            Reach(chosen);
            foreach (var neighbour in pairs.ColumnsOf(chosen))
                Reach(neighbour);
            boundary.Remove(chosen);
            isDone[chosen] = true;
            widths[step] = Math.Max(before, boundary.Count);
            if (widths[step] > MaxWidth)
                return null;
        }
        return new EliminationOrder(form, variables, widths);

        void Reach(int variable)
        {
            if (isReached[variable])
                return;
            isReached[variable] = true;
            boundary.Add(variable);
            foreach (var neighbour in pairs.ColumnsOf(variable))
                unreached[neighbour]--;
        }
    }

    /// <summary>The distances from a far end of the graph, smoothed by averaging over neighbours, which tends to the Fiedler vector.</summary>
    [MethodImpl(Lanes.Hot)]
    private static double[] Positions(SparseMatrix pairs, int n)
    {
        var position = Distances(pairs, n, 0);
        position = Distances(pairs, n, Array.IndexOf(position, position.Max()));
        var depth = position.Max();
        var rounds = Math.Min(20 + (depth * depth / 4), SmoothingEffort / (n + pairs.Count));
        for (var round = 0; round < rounds; round++)
        {
            var smooth = new double[n];
            for (var i = 0; i < n; i++)
            {
                var sum = position[i];
                foreach (var neighbour in pairs.ColumnsOf(i))
                    sum += position[neighbour];
                smooth[i] = sum / (1 + pairs.ColumnsOf(i).Length);
            }
            position = smooth;
        }
        return position;
    }

    /// <summary>Other components stay at 0.</summary>
    private static double[] Distances(SparseMatrix pairs, int n, int source)
    {
        var distances = new double[n];
        distances[source] = 1;
        for (var open = new Queue<int>([source]); open.TryDequeue(out var variable);)
        {
            foreach (var neighbour in pairs.ColumnsOf(variable))
            {
                if (distances[neighbour] > 0)
                    continue;
                distances[neighbour] = distances[variable] + 1;
                open.Enqueue(neighbour);
            }
        }
        return distances;
    }
}
