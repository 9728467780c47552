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
    /// <summary>OR-Library: several sparse symmetric matrices to maximise.</summary>
    Orlib,
    /// <summary>A weighted graph whose largest cut is wanted.</summary>
    Maxcut,
    /// <summary>qbsolv.</summary>
    Qubo,
    /// <summary>QPLIB.</summary>
    Qplib,
    /// <summary>CPLEX LP.</summary>
    Lp,
    /// <summary>MPS, in fixed or free layout.</summary>
    Mps,
    /// <summary>A square table Q in CSV or text, for the minimum of x'Qx.</summary>
    Matrix,
}

/// <summary>A problem with the name that results show for it, and a note if its file could be read another way.</summary>
internal sealed record Instance(string Name, Problem Problem, string? Note = null)
{
    /// <inheritdoc cref="Reading.FixedNames"/>
    public IReadOnlyList<string> FixedNames { get; init; } = [];
}

/// <summary>Reads problems from files.</summary>
public static class ProblemFile
{
    /// <summary>Reads the problem in a file, which may be compressed with gzip.</summary>
    /// <param name="path">The file. <c>FILE#3</c> is the third problem of a file that holds several.</param>
    /// <param name="format">The format; recognised from the name and the content if null.</param>
    /// <param name="sense">Overrides the sense that the file or its format states.</param>
    /// <exception cref="InputException">The file cannot be read, or holds no 0-1 problem with linear constraints.</exception>
    public static Problem Read(string path, FileFormat? format = null, Sense? sense = null) => ReadOne(path, format, sense).Problem;

    internal static Instance ReadOne(string path, FileFormat? format, Sense? sense) => ReadAll(path, format, sense) is var all && all is [var only]
        ? only
        : throw new InputException(path, 0, $"the file holds {all.Count} problems. Pick one, as in {path}#1, or list the file in a sweep to run them all.");

    internal static IReadOnlyList<Instance> ReadAll(string path, FileFormat? format, Sense? sense)
    {
        var mark = path.LastIndexOf('#');
        if (File.Exists(path) || mark < 0 || !int.TryParse(path.AsSpan(mark + 1), System.Globalization.CultureInfo.InvariantCulture, out var number))
            return Parse(SourceText.Load(path), format, sense);
        var all = Parse(SourceText.Load(path[..mark]), format, sense);
        return number >= 1 && number <= all.Count ? [all[number - 1]] : throw new InputException(path[..mark], 0, $"there is no problem {number}: the file holds {all.Count}.");
    }

    internal static IReadOnlyList<Instance> Parse(SourceText source, FileFormat? format = null, Sense? sense = null)
    {
        var readings = FileReader.Read(source, format);
        var name = FormatDetection.InstanceName(source.Name);
        return [.. readings.Select((reading, k) => ToInstance(reading, readings.Length > 1 ? $"{name}#{k + 1}" : name, sense))];
    }

    private static Instance ToInstance(Reading reading, string name, Sense? sense)
    {
        var sentences = reading.Notes.Select((note, k) => k == 0 ? note : char.ToUpperInvariant(note[0]) + note[1..]);
        var note = reading.Notes.Length == 0 ? null : string.Join(' ', sentences);
        var problem = reading.Problem.WithSense(sense ?? reading.Problem.Sense);
        return new Instance(name, problem, note) { FixedNames = reading.FixedNames };
    }
}
