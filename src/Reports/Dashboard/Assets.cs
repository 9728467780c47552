namespace Quadrille.Reports.Dashboard;

/// <summary>The dashboard's page, script and style sheet, which are part of the assembly.</summary>
internal static class Assets
{
    public static string Text(string name)
    {
        using var reader = new StreamReader(typeof(Assets).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
