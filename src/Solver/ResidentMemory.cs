namespace Quadrille.Solver;

/// <summary>The memory of this process, at most 10 ms old. Asking the system costs more than a tiny solve does.</summary>
internal static class ResidentMemory
{
    private const int FreshMilliseconds = 10;

    private static long _bytes;
    private static long _staleAt;

    public static long Bytes
    {
        get
        {
            if (Environment.TickCount64 >= Volatile.Read(ref _staleAt))
            {
                _bytes = Environment.WorkingSet;
                Volatile.Write(ref _staleAt, Environment.TickCount64 + FreshMilliseconds);
            }
            return _bytes;
        }
    }
}
