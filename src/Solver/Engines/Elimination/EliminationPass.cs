using System.Numerics;

namespace Quadrille.Solver.Engines.Elimination;

/// <summary>
/// Dynamic programming along an <see cref="EliminationOrder"/> (Bertele and Brioschi), over the variables that are free. One pass gives the
/// optimal value, and keeps the tables before a few stretches of steps. Its point is found from the last stretch to the first, and within
/// each by halving, as in Hirschberg's method.
/// </summary>
internal abstract class EliminationPass(int count)
{
    public const sbyte Free = -1;

    private const long MostKeptBytes = 1 << 28;
    private const int MostStretches = 16;

    /// <summary>With this many times its work left before the time limit, it will end, and lends no time to the heuristic.</summary>
    private const double Headroom = 2;

    /// <summary>Each variable's value, or <see cref="Free"/>.</summary>
    public sbyte[] States { get; } = new sbyte[count];

    /// <summary>As an <see cref="Search.Attempt"/> counts it.</summary>
    public double Work { get; protected set; }

    public static EliminationPass For(SolveMonitor monitor, EliminationOrder order) => order.EntryBytes switch
    {
        sizeof(sbyte) => new Typed<sbyte>(monitor, order),
        sizeof(short) => new Typed<short>(monitor, order),
        _ => new Typed<double>(monitor, order),
    };

    /// <summary>Minus infinity if it is interrupted.</summary>
    public abstract double Optimum();

    /// <summary>After a whole pass, gives the free variables their best values. Returns false if it is interrupted.</summary>
    public abstract bool Complete();

    public int[] Ones() => [.. Enumerable.Range(0, States.Length).Where(variable => States[variable] == 1)];

    private sealed class Typed<T>(SolveMonitor monitor, EliminationOrder order) : EliminationPass(monitor.Form.N) where T : unmanaged, INumber<T>
    {
        private readonly List<(int Variable, double Product)> _neighbours = [];
        private readonly Stack<(BoundaryTable<T> Table, int From, int To)> _stretches = [];
        private bool _isPressed;

        public override double Optimum()
        {
            var form = monitor.Form;
            var table = new BoundaryTable<T>();
            var count = Math.Min(form.N, Math.Clamp(MostKeptBytes / ((long)order.EntryBytes << order.Width), 2, MostStretches));
            _isPressed = monitor.Root.Remaining?.TotalMilliseconds < Headroom * order.Work;
            _stretches.Clear();
            for (var k = 0; k < count; k++)
            {
                var (from, to) = ((int)((long)k * form.N / count), (int)((k + 1L) * form.N / count));
                _stretches.Push((table.Clone(), from, to));
                if (!Eliminate(table, from, to))
                    return double.NegativeInfinity;
            }
            var ofFixed = 0.0;
            for (var variable = 0; variable < form.N; variable++)
                ofFixed += States[variable] == 1 ? (form.C[variable] + Cost(variable, form.N)) / 2 : 0;
            return table.Offset + ofFixed;
        }

        public override bool Complete()
        {
            while (_stretches.TryPop(out var stretch))
            {
                if (!Recover(stretch.Table, stretch.From, stretch.To))
                    return false;
            }
            return true;
        }

        private bool Eliminate(BoundaryTable<T> table, int from, int to)
        {
            for (var step = from; step < to; step++)
            {
                var variable = order.Variables[step];
                if (States[variable] != Free)
                    continue;
                if (_isPressed)
                    monitor.Interlude?.Invoke();
                if (monitor.ShouldStop)
                    return false;
                table.Eliminate(variable, Cost(variable, step), _neighbours);
                Work += order.WorkOfStep(table.Width);
            }
            return true;
        }

        /// <summary>Fixes the variables of some steps, given the table before them, once all later ones are fixed.</summary>
        private bool Recover(BoundaryTable<T> table, int from, int to)
        {
            foreach (var known in table.Variables.Where(variable => States[variable] != Free).ToList())
                table.Fix(known, States[known] == 1);
            if (to - from == 1)
            {
                var variable = order.Variables[from];
                if (States[variable] == Free)
                    States[variable] = (sbyte)(table.Rise(variable) + Cost(variable, from) < 0 ? 1 : 0);
                return true;
            }
            var middle = (from + to) / 2;
            var later = table.Clone();
            return Eliminate(later, from, middle) && Recover(later, middle, to) && Recover(table, from, middle);
        }

        /// <summary>What a variable costs by itself and with the fixed ones. It also lists the free neighbours that come after the step.</summary>
        private double Cost(int variable, int step)
        {
            var form = monitor.Form;
            var cost = form.C[variable];
            _neighbours.Clear();
            for (var k = form.Pairs.Starts[variable]; k < form.Pairs.Starts[variable + 1]; k++)
            {
                var neighbour = form.Pairs.Columns[k];
                cost += States[neighbour] == 1 ? form.Pairs.Values[k] : 0;
                if (States[neighbour] == Free && order.StepOf[neighbour] > step)
                    _neighbours.Add((neighbour, form.Pairs.Values[k]));
            }
            return cost;
        }
    }
}
