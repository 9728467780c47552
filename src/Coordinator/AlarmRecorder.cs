namespace Quadrille.Coordinator;

/// <summary>Keeps a broker's alarm in the database while it lasts, since no tick gets there meanwhile, and <c>status</c> must say why.</summary>
internal static class AlarmRecorder
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    public static async Task RunAsync(Func<string?> alarm, Database database, CancellationToken token)
    {
        using var timer = new PeriodicTimer(Period);
        while (await timer.WaitForNextTickAsync(token))
        {
            if (alarm() is not { } sentence)
                continue;
            try
            {
                await database.WriteAsync(tx => Record(tx, sentence), token);
            }
            catch (Exception error) when (database.IsTransient(error))
            {
                // It is written again in a moment.
            }
        }
    }

    private static Task Record(Transaction tx, string sentence)
    {
        tx.Meta.BrokerAlarm = sentence;
        tx.Meta.BrokerAlarmAt = tx.Now;
        return Task.CompletedTask;
    }
}
