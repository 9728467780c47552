using System.Runtime.InteropServices;

namespace Quadrille.Worker.Child;

/// <summary>What a process that runs native solvers asks of the operating system.</summary>
internal static partial class ProcessControl
{
    private const int SignalKill = 9;
    private const int SignalTerminate = 15;

    /// <summary>It changes when the parent ends.</summary>
    public static int ParentId => getppid();

    /// <summary>
    /// Returns the real standard output, and sends whatever else is written there to standard error from now on.
    /// HiGHS prints stray lines even when told to be silent.
    /// </summary>
    public static Stream ReserveStandardOutput()
    {
        var output = Console.OpenStandardOutput();
        if (!OperatingSystem.IsWindows())
            _ = dup2(2, 1);
        return output;
    }

    /// <summary>Leaves the terminal's process group, so that Ctrl+C reaches the worker alone.</summary>
    public static void LeaveProcessGroup()
    {
        if (!OperatingSystem.IsWindows())
            _ = setpgid(0, 0);
    }

    public static void AskToEnd(int process) => _ = kill(process, SignalTerminate);

    public static void Kill(int process) => _ = kill(process, SignalKill);

    /// <summary>Kills what is left of the group that a process of ours has led.</summary>
    public static void KillGroup(int leader)
    {
        if (!OperatingSystem.IsWindows())
            Kill(-leader);
    }

    /// <summary>How a process ended, as the rest of a sentence about it.</summary>
    public static string DescribeExit(int code) => code switch
    {
        137 => "was killed (SIGKILL), perhaps because the machine ran out of memory",
        > 128 and < 160 => $"died of signal {code - 128}",
        _ => $"exited with the code {code}",
    };

    /// <summary>Ends the process without the native libraries' exit handlers, which crash or hang while a solve is running.</summary>
    public static void ExitNow(int code)
    {
        if (!OperatingSystem.IsWindows())
            _exit(code);
        Environment.Exit(code);
    }

    [LibraryImport("libc")] private static partial int dup2(int from, int to);
    [LibraryImport("libc")] private static partial int getppid();
    [LibraryImport("libc")] private static partial int setpgid(int process, int group);
    [LibraryImport("libc")] private static partial int kill(int process, int signal);
    [LibraryImport("libc")] private static partial void _exit(int code);
}
