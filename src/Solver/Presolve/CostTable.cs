namespace Quadrille.Solver.Presolve;

/// <summary>
/// Numbers that the objective is linear in: all its coefficients, or one matrix of a QAP. A reduction changes these, and need
/// not know which they are.
/// </summary>
internal abstract class CostTable(MinForm form, double[] values)
{
    /// <summary>Two sizes with none between them and at least this ratio belong to different scales.</summary>
    private const double ScaleRatio = 100;

    public MinForm Form { get; } = form;

    public double[] Values { get; } = values;

    public double Largest { get; } = values.Max(Math.Abs);

    /// <summary>The least size of a value that is neither 0 nor the residue of a cancellation.</summary>
    public double Smallest => SmallestOf(Values);

    /// <summary>Whether integers in the values' place make every point's value an integer.</summary>
    public abstract bool KeepsIntegers { get; }

    /// <summary>What a value is at least multiplied by, where it counts at all.</summary>
    public abstract double LeastFactor { get; }

    public static CostTable[] Of(MinForm form) => form.Qap is { } qap
        ? [new QapMatrix(form, qap, isFlows: false), new QapMatrix(form, qap, isFlows: true)]
        : [new Coefficients(form)];

    public static double SmallestOf(double[] values)
    {
        var residue = Resolution.Residue(values.Max(Math.Abs));
        return values.Select(Math.Abs).Where(size => size > residue).DefaultIfEmpty().Min();
    }

    /// <summary>The minimisation with other numbers in the values' place, and no constant.</summary>
    public abstract Problem With(double[] values);

    /// <summary>Bounds on the objective with other numbers in the values' place.</summary>
    public abstract (double Least, double Most) Range(double[] values);

    /// <summary>The objective at a feasible point with other numbers in the values' place.</summary>
    public double Evaluate(double[] values, int[] ones)
    {
        var form = new MinForm(With(values));
        return form.ToUnits(form.Evaluate(ones)!.Value);
    }

    /// <summary>The jumps in the values' sizes, ascending. A few stray small values make no scale of their own.</summary>
    public List<(double Below, double Above)> Jumps()
    {
        var octaves = new Dictionary<int, (double Least, double Most, int Count)>();
        var residue = Resolution.Residue(Largest);
        foreach (var size in Values.Select(Math.Abs).Where(size => size > residue))
        {
            var (least, most, count) = octaves.GetValueOrDefault(Math.ILogB(size), (size, size, 0));
            octaves[Math.ILogB(size)] = (Math.Min(least, size), Math.Max(most, size), count + 1);
        }
        var jumps = new List<(double, double)>();
        var below = 0.0;
        var countBelow = 0;
        foreach (var (least, most, count) in octaves.Values.Order())
        {
            if (2 * countBelow >= Math.Sqrt(Form.N) && least >= ScaleRatio * below)
                jumps.Add((below, least));
            below = most;
            countBelow += count;
        }
        return jumps;
    }

    private sealed class Coefficients(MinForm form) : CostTable(form, [.. form.C, .. form.Given.Values])
    {
        public override bool KeepsIntegers => true;

        public override double LeastFactor => 1;

        public override Problem With(double[] values)
        {
            var given = Form.Given;
            var entries = new Entry[given.Count];
            for (var i = 0; i < Form.N; i++)
            {
                for (var k = given.Starts[i]; k < given.Starts[i + 1]; k++)
                    entries[k] = new Entry(i, given.Columns[k], values[Form.N + k]);
            }
            return new Problem(Sense.Min, 0, values[..Form.N], SparseMatrix.FromEntries(Form.N, entries), Form.Problem.Constraints, null);
        }

        public override (double Least, double Most) Range(double[] values) =>
            (CompensatedSum.Of(values.Where(value => value < 0)), CompensatedSum.Of(values.Where(value => value > 0)));
    }

    private sealed class QapMatrix(MinForm form, QapMatrices qap, bool isFlows) : CostTable(form, isFlows ? qap.A : qap.B)
    {
        private readonly double[] _other = isFlows ? qap.B : qap.A;

        public override bool KeepsIntegers => Array.TrueForAll(_other, double.IsInteger);

        public override double LeastFactor => SmallestOf(_other);

        public override Problem With(double[] values) => (isFlows ? qap with { A = values } : qap with { B = values }).ToProblem();

        /// <summary>An assignment pairs each entry of one matrix with one of the other, so the sorted pairings are the extremes.</summary>
        public override (double Least, double Most) Range(double[] values)
        {
            var ascending = values.Order().ToArray();
            return (
                CompensatedSum.Of(ascending.Zip(_other.OrderDescending(), (a, b) => a * b)),
                CompensatedSum.Of(ascending.Zip(_other.Order(), (a, b) => a * b)));
        }
    }
}
