using System.Runtime.InteropServices;

namespace Quadrille.Solver.Backends;

/// <summary>Finds the SCIP and HiGHS libraries that come with OR-Tools, whose file names carry their versions.</summary>
internal static class BundledLibraries
{
    public const string Scip = "scip";
    public const string Highs = "highs";

    static BundledLibraries() => NativeLibrary.SetDllImportResolver(typeof(BundledLibraries).Assembly, (name, assembly, path) =>
    {
        string[] files = name switch
        {
            Scip => ["libscip.so.10.0", "libscip.10.0.dylib", "libscip.dll"],
            Highs => ["libhighs.so.1", "libhighs.1.dylib", "highs.dll"],
            _ => [],
        };
        return files.Select(file => NativeLibrary.TryLoad(file, assembly, path, out var handle) ? handle : 0).FirstOrDefault(handle => handle != 0);
    });

    /// <summary>Runs the static constructor, before the first call into either library.</summary>
    public static void Register()
    {
    }
}
