using System.Text.Json.Nodes;
using Quadrille.Problems.Generators;

namespace Quadrille.Bench;

/// <summary>One search, never interrupted: plain, with a checkpoint file, and in a sweep. Checkpoints come 60 times as often as by default.</summary>
internal static class CheckpointBench
{
    private const int Rounds = 7;

    public static void Run()
    {
        var folder = Directory.CreateTempSubdirectory("quadrille-bench-");
        string At(string name) => Path.Combine(folder.FullName, name);
        try
        {
            File.WriteAllText(At("a.dat"), new Generator(Family.Qap, 17, Seed: 1).Text());
            File.WriteAllText(At("s.yaml"), "instances: [a.dat]");
            var rounds = Enumerable.Range(0, Rounds).Select(round =>
            {
                var plain = Seconds("solve", At("a.dat"), "--json");
                var saved = Seconds("solve", At("a.dat"), "--json", "--checkpoint", At($"{round}.checkpoint"), "--checkpoint-every", "1s");
                Measure.Run(Measure.Quadrille, "run", At("s.yaml"), "--db", At($"{round}.db"), "--slots", "1", "--checkpoint-every", "1s");
                var swept = Measure.Number(Measure.Output("query", "--csv", "SELECT seconds FROM results", "--db", At($"{round}.db")).Split('\n')[1]);
                Console.WriteLine($"plain {plain:0.000} s, with --checkpoint {saved:0.000} s, in a sweep {swept:0.000} s");
                return (Saved: saved / plain, Swept: swept / plain);
            }).ToList();
            Console.WriteLine($"Median ratio with --checkpoint: {Measure.Median(rounds.Select(round => round.Saved)):0.000}");
            Console.WriteLine($"Median ratio in a sweep: {Measure.Median(rounds.Select(round => round.Swept)):0.000}");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static double Seconds(params string[] arguments) => (double)JsonNode.Parse(Measure.Output(arguments))!["seconds"]!;
}
