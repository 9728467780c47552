namespace Quadrille.Solver;

/// <summary>What <c>auto</c> found and chose. All the monitors of one solve write to it, from any thread.</summary>
/// <param name="debug">Told of every step.</param>
internal sealed class Journal(Action<string>? debug = null)
{
    /// <summary>A problem in many blocks would repeat itself without end.</summary>
    private const int MostFindings = 8;

    private readonly Lock _lock = new();
    private readonly List<string> _findings = [];

    public bool IsDebugging => debug is not null;

    /// <summary>The first findings in one line; null if there is none.</summary>
    public string? Summary
    {
        get
        {
            lock (_lock)
                return _findings.Count == 0 ? null : string.Join("; ", _findings);
        }
    }

    public void Note(string finding)
    {
        Debug(finding);
        lock (_lock)
        {
            if (_findings.Count < MostFindings && !_findings.Contains(finding))
                _findings.Add(finding);
        }
    }

    public void Debug(string step) => debug?.Invoke(step);
}
