using Quadrille.Solver.Form;
using Quadrille.Solver.Search.Checkpoints;

namespace Quadrille.Bench;

/// <summary>A search's estimate of its total time over the time that it then took, early on and halfway.</summary>
internal static class EstimateBench
{
    private const double Factor = 3;

    public static void Run(List<KnownInstance> instances)
    {
        (string When, Func<Sample, double, bool> IsDue)[] moments =
        [
            ("a tenth of the time", (sample, total) => sample.Seconds >= total / 10),
            ("a tenth shown as done", (sample, _) => sample.ShareDone >= 0.1),
            ("half of the time", (sample, total) => sample.Seconds >= total / 2),
        ];
        var rows = instances.ConvertAll(instance =>
        {
            var samples = Follow(instance.Problem);
            var total = samples[^1].Seconds;
            var ratios = moments.Select(moment => samples.First(sample => moment.IsDue(sample, total))).Select(at => at.Seconds / at.ShareDone / total).ToArray();
            Console.WriteLine($"{instance.Name,-32} {total,7:0.0} s {string.Concat(ratios.Select(ratio => $"{ratio,10:0.00}"))}");
            return ratios;
        });
        foreach (var (k, moment) in moments.Index())
            Console.WriteLine($"At {moment.When}: {rows.Count(row => row[k] is >= 1 / Factor and <= Factor)} of {rows.Count} within a factor of {Factor}");
    }

    private static List<Sample> Follow(Problem problem)
    {
        using var solve = new ResumableSolve(new MinForm(problem), new SolveSettings(), from: null);
        var solving = Task.Factory.StartNew(() => Methods.Run(solve.Monitor), TaskCreationOptions.LongRunning);
        var samples = new List<Sample>();
        while (!solving.Wait(50))
            samples.Add(new Sample(solve.Monitor.Elapsed.TotalSeconds, solve.Progress?.ShareDone ?? 0));
        return [.. samples, new Sample(solving.Result.Seconds, 1)];
    }

    private sealed record Sample(double Seconds, double ShareDone);
}
