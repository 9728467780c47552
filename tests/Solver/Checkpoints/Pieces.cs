using Quadrille.Problems.Generators;
using Quadrille.Solver;
using Quadrille.Solver.Form;
using Quadrille.Solver.Search;
using Quadrille.Solver.Search.Checkpoints;

namespace Quadrille.Tests.Solver.Checkpoints;

/// <summary>
/// Solves a problem in pieces of a few nodes, as a cluster with no luck would: every piece is serialised, and goes to a fresh or a
/// used slot, in a random order, with some earlier incumbent or none.
/// </summary>
internal sealed class Pieces(Problem problem, Action<SolveMonitor> method, int seed)
{
    private readonly SplitMix64 _random = new((ulong)seed);
    private readonly MinForm _form = new(problem);

    /// <summary>Every bound that was claimed on the way, in the file's sense.</summary>
    public List<double> Bounds { get; } = [];

    /// <summary>The number of times that a search was put down.</summary>
    public int Cuts { get; private set; }

    /// <summary>The chance that a subtree is lost, which no sound search would survive.</summary>
    public double Loss { get; init; }

    /// <summary>The fewest nodes of a piece.</summary>
    public int Grain { get; init; } = 1;

    public SolveResult Solve()
    {
        Checkpoint? checkpoint = null;
        while (true)
        {
            using var solve = new ResumableSolve(_form, Settings(), checkpoint, () => new Budget(Steps()));
            solve.Run(method);
            checkpoint = solve.Capture();
            var result = checkpoint.Result;
            if (result.StopReason != StopReason.Interrupted)
                return result;
            Cuts++;
            var state = SearchState.Unpack(checkpoint.State)!;
            var stage = state.Stages[^1];
            var open = stage.Frontier!.Open.ToArray();
            _random.Shuffle(open.AsSpan());
            stage = stage with { Frontier = stage.Frontier with { Open = open } };
            checkpoint = checkpoint with { State = state.WithLast(_random.Below(3) == 0 ? stage : Spread(state, stage)).Pack() };
        }
    }

    /// <summary>Hands out the subtrees until they are finished or, now and then, until the run is gathered early.</summary>
    private StageState Spread(SearchState state, StageState stage)
    {
        var frontier = stage.Frontier!;
        var open = frontier.Open.ToList();
        List<int[]?> incumbents = [null, stage.Best];
        var slots = new SubtreeSolve?[3];
        var settings = Settings();
        while (open.Count > 0 && _random.Below(40) > 0)
        {
            Bounds.Add(_form.Sign * Math.Min(frontier.RunFloor, open.Min(subtree => subtree.RunBound)));
            _random.Shuffle(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(open));
            Subtree[] taken = [.. open.Take(_random.Between(1, 3))];
            open.RemoveRange(0, taken.Length);
            var task = stage with { Best = incumbents[_random.Below(incumbents.Count)], Frontier = new Frontier(frontier.Engine, taken) };
            var part = Search(ref slots[_random.Below(slots.Length)], settings, SearchState.Unpack(state.WithLast(task).Pack())!);

            Cuts++;
            open.AddRange(part.Frontier!.Open.Where(_ => _random.Unit() >= Loss));
            frontier = frontier with { Floor = Math.Min(frontier.Floor, part.Frontier.Floor), RunFloor = Math.Min(frontier.RunFloor, part.Frontier.RunFloor) };
            incumbents.Add(part.Best);
            stage = part.Value < stage.Value ? stage with { Best = part.Best, Value = part.Value } : stage;
        }
        Array.ForEach(slots, slot => slot?.Dispose());
        return stage with { Frontier = frontier with { Open = [.. open] } };
    }

    private StageState Search(ref SubtreeSolve? slot, SolveSettings settings, SearchState task)
    {
        if (slot?.Serves(settings, task) != true || _random.Below(3) == 0)
        {
            slot?.Dispose();
            slot = new SubtreeSolve(_form, settings, task, stream: 1);
        }
        slot.Begin(new SolveResult(), task);
        slot.Search(method, TimeSpan.MaxValue, Steps());
        var (result, state) = slot.Capture();
        if (result.Bound is { } bound)
            Bounds.Add(bound);
        return SearchState.Unpack(state)!.Stages[^1];
    }

    private SolveSettings Settings() => new() { Threads = _random.Below(5) == 0 ? 2 : 1 };

    private long Steps() => Grain * (_random.Below(2) == 0 ? 1 : _random.Between(2, 12));
}
