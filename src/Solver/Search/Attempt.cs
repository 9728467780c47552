namespace Quadrille.Solver.Search;

/// <summary>
/// One engine at work on one problem, which can be given a slice of work at a time. Work is counted in the engine's own steps, so
/// that a seeded run repeats, and each step is priced in the milliseconds that it takes on a typical core.
/// </summary>
internal abstract class Attempt : IDisposable
{
    /// <summary>The work that it has done.</summary>
    public abstract double Work { get; }

    /// <summary>An estimate of the work to the end of its proof; infinite while it has none.</summary>
    public abstract double WorkLeft { get; }

    /// <summary>The bound that it has proved by itself.</summary>
    public abstract double Bound { get; }

    /// <summary>Does about that much work. It may take longer to reach a point where it can pause.</summary>
    public abstract void Advance(double work, int threads);

    /// <summary>Makes it the one whose state a checkpoint keeps.</summary>
    public abstract void Lead();

    /// <summary>Goes on to the end of its proof or to the monitor's limits, with all threads.</summary>
    public abstract void Finish();

    public abstract void Dispose();
}
