namespace Quadrille.Contracts;

/// <summary>
/// Keeps a solve's trace small. Of the changes that come within 2% of the elapsed time, or a millisecond,
/// only the last is kept. The end of an iteration is always kept.
/// </summary>
internal sealed class TraceRecorder
{
    private readonly List<TracePoint> _points = [];
    private double _replaceUntil = double.NegativeInfinity;

    public TracePoint? Last => _points.Count == 0 ? null : _points[^1];

    public void Add(TracePoint point, bool endsIteration)
    {
        if (point.Seconds < _replaceUntil)
        {
            _points[^1] = point;
        }
        else
        {
            _points.Add(point);
            _replaceUntil = Until(point);
        }
        if (endsIteration)
            _replaceUntil = double.NegativeInfinity;
    }

    public void StartWith(IEnumerable<TracePoint> earlier)
    {
        _points.Clear();
        _points.AddRange(earlier);
        // The last point may still be replaced if it is that close to the one before.
        _replaceUntil = _points is [.., var before, var last] && last.Iteration == before.Iteration ? Until(before) : double.NegativeInfinity;
    }

    public void ForgetBounds()
    {
        for (var k = 0; k < _points.Count; k++)
            _points[k] = _points[k] with { Bound = null };
    }

    public TracePoint[] Points() => [.. _points];

    private static double Until(TracePoint point) => point.Seconds + Math.Max(1e-3, 0.02 * point.Seconds);
}
