using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Heuristics;

/// <summary>
/// Simulated annealing for large unconstrained problems, where tabu search spends its time looking for the best flip.
/// A move is one visit to a variable. Each run cools from above the freezing point, and is longer than the one before.
/// </summary>
internal sealed class Annealing : LocalSearch
{
    private const int VisitsPerMove = 256;
    private const int NoiseCount = 1 << 14;
    private const double Hottest = 0.4;
    private const double Coldest = 0.05;

    private readonly FlipState _x;
    private readonly double _typical;

    // Exponential variates: a flip is taken if it costs less than the temperature times one of these.
    private readonly double[] _noise;
    private long _sweeps = 20;
    private long _sweep;
    private int _next;

    public Annealing(SolveMonitor monitor, int stream) : base(monitor, stream)
    {
        _x = new FlipState(monitor);
        _noise = [.. Enumerable.Range(0, NoiseCount + VisitsPerMove).Select(_ => -Math.Log(1 - Random.Unit()))];
        // The spread of a flip's change at a random point.
        _typical = Math.Sqrt((monitor.Form.Pairs.Values.Sum(q => q * q) / 4 / _x.N) + 1e-300);
        _x.Consider();
    }

    /// <summary>Some thousands of sweeps, and fewer on a huge graph.</summary>
    public override long ShortRun => Math.Max(600L, Math.Min(20L * _x.N, 5_000_000 / _x.N)) * ((_x.N + VisitsPerMove - 1) / VisitsPerMove);

    public override string Name => "annealing";

    /// <summary>Heat would melt the point, so it first gets the cold sweeps that end a run.</summary>
    public override void MoveTo(bool[] point)
    {
        _x.MoveTo(point);
        _sweep = _sweeps;
    }

    [MethodImpl(Lanes.Hot)]
    protected override void Move()
    {
        var progress = (double)_sweep / _sweeps;
        var temperature = _sweep >= _sweeps ? 0 : _typical * (Hottest + ((Coldest - Hottest) * progress));
        var (delta, end) = (_x.Delta, Math.Min(_x.N, _next + VisitsPerMove));
        var noise = _noise.AsSpan(Random.Below(NoiseCount), end - _next);
        for (var k = 0; k < noise.Length; k++)
        {
            if (delta[_next + k] <= temperature * noise[k])
                _x.Flip(_next + k);
        }
        if ((_next = end % _x.N) > 0)
            return;
        if (progress > 0.5)
            _x.Consider();
        if (++_sweep > _sweeps + 4)
            (_sweep, _sweeps) = (0, Math.Min(_sweeps * 3 / 2, 1L << 22));
    }

    protected override void Flush()
    {
        _x.Consider();
        _x.Save();
    }
}
