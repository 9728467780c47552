namespace Quadrille.Tests.Fixtures;

internal static class Slow
{
    /// <summary>Marks a test that <c>scripts/test --quick</c> leaves out.</summary>
    public static void SkipIfQuick() =>
        Assert.SkipWhen(Environment.GetEnvironmentVariable("QUADRILLE_TEST_QUICK") is not null, "This is slow. Run scripts/test without --quick.");
}
