using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Quadrille.Tests.Fixtures;

internal static class Wait
{
    /// <summary>Waits for a condition. The deadline only keeps a broken test from hanging.</summary>
    public static async Task UntilAsync(Func<Task<bool>> holds, int seconds = 90, [CallerArgumentExpression(nameof(holds))] string what = "")
    {
        for (var clock = Stopwatch.StartNew(); !await holds(); await Task.Delay(50))
            Assert.True(clock.Elapsed.TotalSeconds < seconds, $"After {seconds} s this still does not hold: {what}");
    }

    public static Task UntilAsync(Func<bool> holds, int seconds = 90, [CallerArgumentExpression(nameof(holds))] string what = "") =>
        UntilAsync(() => Task.FromResult(holds()), seconds, what);
}
