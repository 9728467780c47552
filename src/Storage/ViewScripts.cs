namespace Quadrille.Storage;

/// <summary>The SQL of the views, which the migrations of both providers run.</summary>
internal static class ViewScripts
{
    public static string Read(string name)
    {
        using var reader = new StreamReader(typeof(ViewScripts).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
