namespace Quadrille.Tests.Storage;

public sealed class QueryPlanTests
{
    /// <summary><c>run</c> polls these views, so their cost must not grow with the sweep.</summary>
    [Theory]
    [InlineData("progress")]
    [InlineData("bounds_progress")]
    [InlineData("sweeps")]
    public async Task A_polled_view_does_not_read_every_run_of_its_sweep(string view)
    {
        await using var db = new TestDatabase(Provider.Sqlite);
        var plan = await db.RowsAsync($"EXPLAIN QUERY PLAN SELECT * FROM {view} WHERE sweep = 'large'");
        var readsOfLinks = Array.FindAll(plan, step => step.Contains(" link "));
        Assert.NotEmpty(readsOfLinks);
        Assert.All(readsOfLinks, step => Assert.Contains("run_id=?", step));
    }
}
