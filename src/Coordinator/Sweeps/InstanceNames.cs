namespace Quadrille.Coordinator.Sweeps;

/// <summary>An instance is named after its file. Namesakes in different folders get as many of their folders as tell them apart.</summary>
internal static class InstanceNames
{
    /// <summary>A name without its folders.</summary>
    public static string Bare(string name) => name[(name.LastIndexOf('/') + 1)..];

    /// <summary>The folders that lead to a file, outermost first.</summary>
    public static string[] Folders(string? path) =>
        [.. (path ?? "").Split('/', Path.DirectorySeparatorChar).SkipLast(1).Where(folder => folder is not ("" or "." or ".."))];

    /// <summary>The names with folders, by instance id, of those instances that need them.</summary>
    public static Dictionary<string, string> TellApart(IEnumerable<(string Id, string Name, string? Source)> instances)
    {
        var names = new Dictionary<string, string>();
        foreach (var namesakes in instances.GroupBy(instance => Bare(instance.Name)).Where(same => same.Count() > 1))
        {
            var folders = namesakes.Select(instance => Folders(instance.Source)).ToList();
            int Distinct(int depth) => folders.Select(path => string.Join('/', path.TakeLast(depth))).Distinct().Count();
            var places = Distinct(int.MaxValue);
            if (places == 1)
                continue;
            var depth = 1;
            while (Distinct(depth) < places)
                depth++;
            foreach (var (instance, path) in namesakes.Zip(folders))
                names[instance.Id] = string.Join('/', path.TakeLast(depth).Append(namesakes.Key));
        }
        return names;
    }
}
