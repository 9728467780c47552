using Quadrille.Worker.Child;

namespace Quadrille.Cli.Python;

/// <summary>
/// Ends this process when the Python that started it has gone, however that ended. It asks for its parent's id, because a pipe stays
/// open in Python's forks, and the kernel's own signal comes as soon as the starting thread ends.
/// </summary>
internal static class ParentWatch
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(250);

    /// <summary>The time for saving checkpoints and ending child processes.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(15);

    public static void Start(int parent) => new Thread(() => Watch(parent)) { IsBackground = true }.Start();

    private static void Watch(int parent)
    {
        while (ProcessControl.ParentId == parent)
            Thread.Sleep(Period);
        ProcessControl.AskToEnd(Environment.ProcessId);
        Thread.Sleep(Grace);
        ProcessControl.ExitNow(ExitCode.Interrupted);
    }
}
