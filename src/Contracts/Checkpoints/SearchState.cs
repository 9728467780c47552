using System.Text;

namespace Quadrille.Contracts;

/// <summary>All that a solve needs to carry on.</summary>
/// <param name="Result">The best solution, the bound, the counters and the trace. Every later version can use these.</param>
/// <param name="State">A packed <see cref="SearchState"/>, if the method has one.</param>
internal sealed record Checkpoint(SolveResult Result, byte[]? State = null);

/// <summary>
/// What is known of one problem that the solver made from the user's: the whole, a rescaled copy or a block. It is true of that
/// problem by itself, so a solve that takes another way through its pipeline loses only time.
/// </summary>
/// <param name="Problem">The problem's hash.</param>
/// <param name="Best">Its best solution.</param>
/// <param name="Value">That solution's value, in the problem's own unit, as are the bounds.</param>
/// <param name="Bound">Its bound.</param>
/// <param name="RootBound">The bound before branching.</param>
/// <param name="Algorithm">What solves it.</param>
/// <param name="Frontier">What is left of its search, once that has begun.</param>
internal sealed record StageState(string Problem, int[]? Best, double Value, double Bound, double? RootBound, string? Algorithm, Frontier? Frontier);

/// <summary>The inner state of a solve. Only the version that wrote it can use it.</summary>
/// <param name="Stages">The problems that it has met, ending with the one that it was at.</param>
/// <param name="Choices">Choices that depended on the solutions at the time, and are to be made again in the same way.</param>
/// <param name="Cuts">The lambda of each cut of a cutting-plane run.</param>
internal sealed record SearchState(StageState[] Stages, Dictionary<string, double> Choices, int[][] Cuts)
{
    private static readonly byte[] Header = Encoding.UTF8.GetBytes($"{Product.Version}\n");

    public static SearchState Empty => new([], [], []);

    /// <summary>Null for the state of another version.</summary>
    public static SearchState? Unpack(byte[]? packed) =>
        packed.AsSpan().StartsWith(Header) ? Packing.Unpack<SearchState>(packed![Header.Length..]) : null;

    public byte[] Pack() => [.. Header, .. Packing.Pack(this)];

    /// <summary>The same with another state for the last stage.</summary>
    public SearchState WithLast(StageState stage) => this with { Stages = [.. Stages[..^1], stage] };
}
