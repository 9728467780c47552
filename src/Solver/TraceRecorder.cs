namespace Quadrille.Solver;

/// <summary>
/// Keeps a solve's trace small. Of the changes that come within 2% of the elapsed time, or a millisecond,
/// only the last is kept. The end of an iteration is always kept.
/// </summary>
internal sealed class TraceRecorder
{
    private readonly List<TracePoint> _points = [];
    private double _replaceUntil = double.NegativeInfinity;

    public void Add(TracePoint point, bool endsIteration)
    {
        if (point.Seconds < _replaceUntil)
        {
            _points[^1] = point;
        }
        else
        {
            _points.Add(point);
            _replaceUntil = point.Seconds + Math.Max(1e-3, 0.02 * point.Seconds);
        }
        if (endsIteration)
            _replaceUntil = double.NegativeInfinity;
    }

    public void ForgetBounds()
    {
        for (var k = 0; k < _points.Count; k++)
            _points[k] = _points[k] with { Bound = null };
    }

    public TracePoint[] Points() => [.. _points];
}
