namespace Quadrille.Tests.Fixtures;

/// <summary>The files of the checkout, and the public instances beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string File(string path) => Path.Combine(Root, path);

    /// <summary>The path of a public instance. Skips the test where the folder is absent.</summary>
    public static string Instance(string path)
    {
        var folder = Environment.GetEnvironmentVariable("QUADRILLE_INSTANCES") ?? Path.GetFullPath(File("../shared/instances"));
        Assert.SkipUnless(Directory.Exists(folder), "The public instances are absent. Set QUADRILLE_INSTANCES to their folder.");
        return Path.Combine(folder, path);
    }

    /// <summary>The rows of a tab-separated file, without its header.</summary>
    public static IEnumerable<string[]> Table(string path) => System.IO.File.ReadLines(path).Skip(1).Select(line => line.Split('\t'));

    public static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!System.IO.File.Exists(Path.Combine(folder.FullName, "Directory.Packages.props")))
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        return folder.FullName;
    }
}
