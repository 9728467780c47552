using System.Runtime.InteropServices;

namespace Quadrille.Cli.Hosting;

/// <summary>Turns the first Ctrl+C or SIGTERM into a cancellation. A second Ctrl+C ends the process at once.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource _source = new();
    private readonly PosixSignalRegistration[] _registrations;

    public Interruption() => _registrations = [PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle)];

    public CancellationToken Token => _source.Token;

    /// <summary>A service that is told to stop has done nothing wrong, so only Ctrl+C changes its exit code.</summary>
    public int ServiceExitCode { get; private set; } = ExitCode.Answered;

    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());

    private void Handle(PosixSignalContext signal)
    {
        signal.Cancel = signal.Signal == PosixSignal.SIGTERM || !_source.IsCancellationRequested;
        if (signal.Signal == PosixSignal.SIGINT)
            ServiceExitCode = ExitCode.Interrupted;
        _ = _source.CancelAsync();
    }
}
