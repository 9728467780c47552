namespace Quadrille.Bench;

/// <summary>How far the bound of a whole <c>quadrille solve</c> process is from the best known value at a time limit.</summary>
internal static class GapsBench
{
    public static void Run(List<KnownInstance> instances, double seconds, string[] otherVersions)
    {
        foreach (var instance in instances)
        {
            var attempts = otherVersions.Prepend(Measure.Quadrille).Select(command => instance.SolveAsProcess(command, seconds)).ToList();
            var gaps = attempts.Select(attempt => $"{Math.Abs(((attempt.Bound ?? double.NaN) / instance.Value!.Value) - 1),9:0.00%} in {attempt.Seconds,5:0.0} s");
            Console.WriteLine($"{instance.Name,-32} {attempts[0].Algorithm,-20} {string.Concat(gaps)}");
        }
    }
}
