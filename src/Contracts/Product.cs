using System.Reflection;

namespace Quadrille.Contracts;

/// <summary>The version of this build.</summary>
internal static class Product
{
    /// <summary>The version and the commit, as <c>1.2.3+commit</c>.</summary>
    public static string Build { get; } =
        typeof(Product).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>The version alone. Runs and row bounds are reused within one version.</summary>
    public static string Version { get; } = Build.Split('+')[0];
}
