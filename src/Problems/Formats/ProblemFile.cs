using Quadrille.Problems.Formats;

namespace Quadrille.Problems;

/// <summary>The formats of instance files.</summary>
public enum FileFormat
{
    /// <summary>QAPLIB: n and two matrices.</summary>
    Qaplib,
    /// <summary>Billionnet and Soutif's quadratic knapsacks.</summary>
    Qkp,
    /// <summary>Biq Mac: a sparse symmetric matrix to minimise.</summary>
    Biqmac,
    /// <summary>A weighted graph whose largest cut is wanted.</summary>
    Maxcut,
    /// <summary>CPLEX LP.</summary>
    Lp,
}

/// <summary>A problem with the name that results show for it, and a note if its file could be read another way.</summary>
internal sealed record Instance(string Name, Problem Problem, string? Note = null);

/// <summary>Reads problems from files.</summary>
public static class ProblemFile
{
    /// <summary>Reads the problem in a file, which may be compressed with gzip.</summary>
    /// <param name="path">The file.</param>
    /// <param name="format">The format; recognised from the name and the content if null.</param>
    /// <param name="sense">Overrides the sense that the file or its format states.</param>
    /// <exception cref="InputException">The file cannot be read, or holds no 0-1 problem with linear constraints.</exception>
    public static Problem Read(string path, FileFormat? format = null, Sense? sense = null) => ReadOne(path, format, sense).Problem;

    internal static Instance ReadOne(string path, FileFormat? format, Sense? sense) => ReadAll(path, format, sense)[0];

    internal static IReadOnlyList<Instance> ReadAll(string path, FileFormat? format, Sense? sense) => Parse(SourceText.Load(path), format, sense);

    internal static IReadOnlyList<Instance> Parse(SourceText source, FileFormat? format = null, Sense? sense = null)
    {
        var (taken, note) = format is { } stated ? (stated, null) : FormatDetection.Detect(source);
        var problem = taken switch
        {
            FileFormat.Qaplib => new Tokenizer(source).Read(QaplibReader.Read),
            FileFormat.Qkp => new Tokenizer(source).Read(QkpReader.Read),
            FileFormat.Biqmac => new Tokenizer(source).Read(EdgeListReader.ReadBiqMac),
            FileFormat.Maxcut => new Tokenizer(source).Read(EdgeListReader.ReadMaxCut),
            FileFormat.Lp => LpReader.Read(source),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
        return [new Instance(FormatDetection.InstanceName(source.Name), problem.WithSense(sense ?? problem.Sense), note)];
    }
}
