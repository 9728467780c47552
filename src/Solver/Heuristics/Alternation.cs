namespace Quadrille.Solver.Heuristics;

/// <summary>Two searches that take turns, for a kind of problem on which neither is reliably the better. It bears the first one's name.</summary>
internal sealed class Alternation : LocalSearch
{
    private const int MovesOfTurn = 64;

    private readonly LocalSearch _first;
    private readonly LocalSearch _second;

    public Alternation(SolveMonitor monitor, int stream, LocalSearch first, LocalSearch second) : base(monitor, stream)
    {
        _first = first;
        _second = second;
        WorkOfMove = 2 * first.WorkOfMove;
    }

    public override long ShortRun => _first.ShortRun;

    public override string Name => _first.Name;

    public override void MoveTo(bool[] point)
    {
        _first.MoveTo(point);
        _second.MoveTo(point);
    }

    protected override void Move()
    {
        if (Moves % MovesOfTurn != 0)
            return;
        _first.Run(MovesOfTurn);
        _second.Run(MovesOfTurn);
    }
}
