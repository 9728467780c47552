using Quadrille.Problems.Formats;

namespace Quadrille.Coordinator.Sweeps;

/// <summary>Finds the entry of a <c>.solu</c> file that is about an instance.</summary>
/// <param name="values">The entries, by their names with any folders.</param>
/// <param name="folder">The folder of the sweep file.</param>
internal sealed class KnownValues(Dictionary<string, KnownValue> values, string folder)
{
    private readonly ILookup<string, string> _namesByBare = values.Keys.ToLookup(InstanceNames.Bare);

    /// <summary>The names that the file lists without saying which of several instances it means.</summary>
    public SortedSet<string> Ambiguous { get; } = new(StringComparer.Ordinal);

    /// <summary>
    /// An entry whose folders lead to the instance's file comes first. Any other of its name will do for an instance with no namesake,
    /// unless its folder exists here, and so holds the file that it means.
    /// </summary>
    public KnownValue? For(PlannedInstance instance)
    {
        var bare = InstanceNames.Bare(instance.Name);
        var own = InstanceNames.Folders(instance.Source);
        var entries = _namesByBare[bare].Select(name => (Name: name, Folders: InstanceNames.Folders(name))).ToList();
        var fitting = entries.FindAll(entry => entry.Folders.Length > 0 && own.AsSpan().EndsWith(entry.Folders));
        if (fitting.Count > 0)
            return values[fitting.MaxBy(entry => entry.Folders.Length).Name];

        var possible = entries.Where(entry => entry.Folders.Length == 0 || !IsOfAnotherFolder(entry.Name, instance))
            .Select(entry => values[entry.Name]).Distinct().ToList();
        if (possible is [var only] && bare == instance.Name)
            return only;
        if (possible.Count > 0)
            Ambiguous.Add(bare);
        return null;
    }

    private bool IsOfAnotherFolder(string name, PlannedInstance instance) =>
        instance.Source is not null && Directory.Exists(Path.Combine(folder, name[..name.LastIndexOf('/')]));
}
