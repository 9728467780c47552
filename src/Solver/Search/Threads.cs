namespace Quadrille.Solver.Search;

internal static class Threads
{
    /// <summary>Runs the work once for each thread number. Number 0 runs on the calling thread.</summary>
    public static void Run(int count, Action<int> work)
    {
        if (count == 1)
        {
            work(0);
            return;
        }
        var others = Enumerable.Range(1, count - 1).Select(number => Task.Factory.StartNew(() => work(number), TaskCreationOptions.LongRunning)).ToArray();
        work(0);
        Task.WhenAll(others).GetAwaiter().GetResult();
    }
}
