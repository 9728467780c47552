using Quadrille.Problems.Checking;
using Quadrille.Problems.Formats;

namespace Quadrille.Coordinator.Sweeps;

/// <summary>Reads a sweep's starting solutions when it is submitted, since a worker has none of its files.</summary>
/// <param name="folder">The sweep file's folder.</param>
/// <param name="patterns">The values of <c>start</c> in its grids.</param>
internal sealed class Starts(string folder, IReadOnlyList<string> patterns)
{
    private const string Placeholder = "{instance}";

    /// <summary>
    /// An instance's start under each pattern. One that is infeasible, or is missing beside those of other instances, is left out with a
    /// note.
    /// </summary>
    public Dictionary<string, int[]> For(Instance instance, Action<string> note)
    {
        var starts = new Dictionary<string, int[]>();
        foreach (var pattern in patterns)
        {
            var file = pattern.Replace(Placeholder, instance.Name, StringComparison.Ordinal);
            if (file != pattern && !File.Exists(Path.Combine(folder, file)))
            {
                note($"there is no starting solution {pattern}, so it runs without one.");
                continue;
            }
            var solution = SolutionFile.Read(SourceText.Load(Path.Combine(folder, file)), instance.Problem, instance.FixedNames);
            if (solution.FlawAsStart(instance.Problem, file) is { } flaw)
                note(flaw);
            else if (solution.Ones is { } ones)
                starts[pattern] = ones;
        }
        return starts;
    }
}
