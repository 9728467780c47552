using System.Text.Json;

namespace Quadrille.Bench;

/// <summary>What the k best solutions cost beside the best alone, as whole processes.</summary>
internal static class RankingBench
{
    public static void Run(List<KnownInstance> instances, int k)
    {
        foreach (var instance in instances)
        {
            var (one, many) = (Seconds(instance, 1), Seconds(instance, k));
            Console.WriteLine($"{instance.Name,-40} {one,8:0.00} s {many,8:0.00} s {many / one,8:0.0} times");
        }
    }

    private static double Seconds(KnownInstance instance, int solutions) => Measure.Seconds(() =>
    {
        using var process = Measure.Start(Measure.Quadrille, "solve", instance.Path,
            "--format", instance.Format, "--solutions", $"{solutions}", "--json");
        var result = JsonSerializer.Deserialize<JsonElement>(process.StandardOutput.ReadToEnd());
        process.WaitForExit();
        if (result.GetProperty("status").GetString() != "optimal" || result.GetProperty("solutions").GetArrayLength() != solutions)
            throw new InvalidOperationException($"The {solutions} best solutions of {instance.Name} were not proved.");
    });
}
