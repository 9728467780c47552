namespace Quadrille.Bench;

/// <summary>The solution of an <c>auto</c> run that meets its time limit, against that of <c>heuristic</c> in a third of the time.</summary>
internal static class LimitBench
{
    private const int TorusSide = 141;

    private static readonly int[] Seeds = [1, 2];

    public static void Run(List<KnownInstance> instances, double seconds)
    {
        var torus = new KnownInstance($"torus of {TorusSide}^2", "", "", CrossoverBench.Cut(CrossoverBench.Torus(TorusSide, 2)), null);
        var leads = new List<double>();
        foreach (var instance in instances.Prepend(torus))
        {
            var auto = MeanValue(instance, Method.Auto, seconds);
            var heuristic = MeanValue(instance, Method.Heuristic, seconds / 3);
            leads.Add((instance.Problem.Sense == Sense.Max ? 1 : -1) * (auto - heuristic) / Math.Abs(heuristic));
            Console.WriteLine($"{instance.Name,-32} auto {auto,14:0.#}, heuristic {heuristic,14:0.#}, auto is {leads[^1]:0.000%} better");
        }
        Console.WriteLine($"\nOn average auto is {leads.Average():0.000%} better.");
    }

    private static double MeanValue(KnownInstance instance, Method method, double seconds) => Seeds.Average(seed =>
        instance.Solve(new SolveSettings { Method = method, Seed = seed, TimeLimit = TimeSpan.FromSeconds(seconds) }).Value ?? double.NaN);
}
