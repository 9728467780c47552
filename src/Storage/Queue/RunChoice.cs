using System.Data.Common;

namespace Quadrille.Storage.Queue;

/// <summary>Chooses runs by a user's SQL condition on the view <c>results</c>, on a connection that cannot write.</summary>
internal static class RunChoice
{
    public static async Task<long[]> ChooseRunsAsync(this Database database, string sweep, string condition, CancellationToken token = default)
    {
        if (string.IsNullOrWhiteSpace(condition))
            throw new UsageException("The condition of --where is empty.");
        await database.ReadAsync(db => db.FindSweepAsync(sweep));
        var ids = new List<long>();
        try
        {
            // On lines of its own, the condition may end in a comment.
            var sql = $"SELECT run_id FROM (SELECT * FROM results WHERE sweep = @sweep) results WHERE (\n{condition}\n) ORDER BY run_id";
            await database.QueryAsync(sql, ReadAsync, token, sweep);
        }
        catch (Exception error) when (error is DbException or InvalidOperationException or InvalidCastException && !database.IsTransient(error))
        {
            token.ThrowIfCancellationRequested();
            throw new UsageException($"--where takes a SQL condition on the view results, and this one was refused: {error.Message.ReplaceLineEndings(" ")}");
        }
        return [.. ids];

        async Task ReadAsync(DbDataReader reader)
        {
            while (await reader.ReadAsync(token))
                ids.Add(reader.GetInt64(0));
        }
    }
}
