namespace Quadrille.Bench;

/// <summary>The whole process of <c>solve</c> on a tiny file, against this program told to return at once.</summary>
internal static class StartUpBench
{
    public const string Nothing = "do-nothing";

    public static void Run()
    {
        var path = Path.Combine(Path.GetTempPath(), $"quadrille-bench-{Environment.ProcessId}.lp");
        File.WriteAllText(path, "max\n 3 a + 2 b + c + [ 4 a * b - 2 b * c ] / 2\nst\n a + b + c <= 2\nbinary\n a b c\nend\n");
        var times = Enumerable.Range(0, 21).Select(_ => (Empty: Whole(Environment.ProcessPath!, Nothing), Solve: Whole(Measure.Quadrille, "solve", path))).ToList();
        File.Delete(path);
        var (empty, solve) = (Measure.Median(times.Select(time => time.Empty)), Measure.Median(times.Select(time => time.Solve)));
        Console.WriteLine($"empty {1000 * empty:0} ms, solve {1000 * solve:0} ms, ratio {solve / empty:0.00}");
    }

    private static double Whole(string program, params string[] arguments) => Measure.Run(program, arguments).Seconds;
}
