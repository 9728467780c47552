namespace Quadrille.Cli;

internal static class ExitCode
{
    public const int Answered = 0;
    public const int Failed = 1;
    public const int BadUsage = 2;
    public const int Interrupted = 130;
}
