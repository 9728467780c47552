using System.Numerics;
using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Heuristics;

/// <summary>
/// One-flip tabu search for unconstrained problems, after Glover, Kochenberger and Alidaee. When it stalls it starts again
/// from the best point with a random part flipped, as in Palubeckis's iterated search.
/// </summary>
internal sealed class FlipTabu : LocalSearch
{
    private readonly FlipState _x;
    private readonly double[] _tabuUntil;
    private double _roundBest = double.PositiveInfinity;
    private long _roundImproved;

    public FlipTabu(SolveMonitor monitor, int stream) : base(monitor, stream)
    {
        _x = new FlipState(monitor);
        _tabuUntil = new double[_x.Delta.Length];
        Shake(0.5);
    }

    public override long ShortRun => 20L * _x.N;

    public override string Name => "flip-tabu";

    public override void MoveTo(bool[] point) => _x.MoveTo(point);

    [MethodImpl(Lanes.Hot)]
    protected override void Move()
    {
        var i = BestFlip();
        _x.Flip(i, mayLeaveBest: _x.Delta[i] >= -_x.Noise);
        _tabuUntil[i] = Moves + 1 + Random.Below(Math.Min(_x.N, Math.Max(10, _x.N / 12)));
        _x.Consider();
        if (_x.Value < _roundBest - _x.Noise)
            (_roundBest, _roundImproved) = (_x.Value, Moves);
        else if (Moves - _roundImproved > 5L * _x.N)
            Restart();
    }

    protected override void Flush() => _x.Save();

    /// <summary>The least change among the flips that are not tabu or would give a new best. Ties go to the first from a random start.</summary>
    [MethodImpl(Lanes.Hot)]
    private int BestFlip()
    {
        var (delta, lanes) = (_x.Delta, Vector<double>.Count);
        var (now, aspiration) = (new Vector<double>(Moves), new Vector<double>(_x.BestValue - _x.Value - _x.Noise));
        var (least, where) = (new Vector<double>(double.PositiveInfinity), Vector<long>.Zero);
        for (int step = 0, k = Random.Below(delta.Length / lanes) * lanes; step < delta.Length; step += lanes, k = k + lanes == delta.Length ? 0 : k + lanes)
        {
            var change = new Vector<double>(delta, k);
            var isBetter = Vector.LessThan(change, least) & (Vector.LessThan(new Vector<double>(_tabuUntil, k), now) | Vector.LessThan(change, aspiration));
            (least, where) = (Vector.ConditionalSelect(isBetter, change, least), Vector.ConditionalSelect(isBetter, new Vector<long>(k), where));
        }
        var (best, choice) = (double.PositiveInfinity, Random.Below(_x.N));
        for (var step = 0; step < lanes; step++)
        {
            var lane = (int)((step + Moves) % lanes);
            if (least[lane] < best)
                (best, choice) = (least[lane], (int)where[lane] + lane);
        }
        return choice;
    }

    private void Restart()
    {
        _x.ReturnToBest();
        Shake(0.05 + (0.35 * Random.Unit()));
        (_roundBest, _roundImproved) = (double.PositiveInfinity, Moves);
    }

    private void Shake(double share)
    {
        for (var i = 0; i < _x.N; i++)
        {
            if (Random.Unit() < share)
                _x.Flip(i);
        }
        _x.Consider();
    }
}
