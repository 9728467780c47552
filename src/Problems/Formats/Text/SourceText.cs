using System.Text;
using System.Text.Unicode;
using Quadrille.Problems.Reformulations;

namespace Quadrille.Problems.Formats;

/// <summary>
/// The content of an input file as UTF-8 or Latin-1 bytes with LF or CRLF line ends.
/// This is the one place that deals with compression, byte-order marks, UTF-16 and UTF-32.
/// </summary>
internal sealed class SourceText
{
    public const string StandardInput = "-";

    private SourceText(string name, ArraySegment<byte> bytes)
    {
        Name = name;
        Bytes = bytes;
    }

    /// <summary>The file as errors name it.</summary>
    public string Name { get; }

    public ArraySegment<byte> Bytes { get; }

    /// <summary>Whether it is no text, but a NumPy array file.</summary>
    public bool IsArray => IsNumPy(Bytes);

    public static SourceText FromString(string name, string text) => FromBytes(name, Encoding.UTF8.GetBytes(text));

    public static SourceText Load(string path, bool mayBeArray = false)
    {
        if (Directory.Exists(path))
            throw new InputException(path, 0, "this is a folder, not a file.");
        try
        {
            var name = path == StandardInput ? "stdin" : path;
            using var stream = path == StandardInput ? Console.OpenStandardInput() : File.OpenRead(path);
            return FromBytes(name, ReadAll(name, stream), mayBeArray);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException(path, 0, "there is no such file.");
        }
        catch (UnauthorizedAccessException)
        {
            throw new InputException(path, 0, "you have no permission to read this file.");
        }
        catch (IOException error)
        {
            throw new InputException(path, 0, error.Message);
        }
    }

    public static SourceText FromBytes(string name, ArraySegment<byte> bytes, bool mayBeArray = false)
    {
        bytes = Compression.Unpack(name, bytes);
        if (mayBeArray && IsNumPy(bytes))
            return new SourceText(name, bytes);
        if (WideEncoding(bytes) is { } wide)
            bytes = Encoding.Convert(wide, Encoding.UTF8, bytes.Array!, bytes.Offset, bytes.Count);
        while (bytes is [0xEF, 0xBB, 0xBF, ..])
            bytes = bytes[3..];
        // Some DOS editors end a file with Ctrl+Z.
        if (bytes is [.., 0x1A])
            bytes = bytes[..^1];
        if (bytes.AsSpan().Contains((byte)0))
            throw new InputException(name, 0, "this is not a text file. Unpack it first if it is an archive such as zip or npz, or save it as text.");
        ReplaceLoneCarriageReturns(bytes);
        return new SourceText(name, bytes);
    }

    /// <summary>Decodes as UTF-8 where that is valid, and otherwise as Latin-1.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);

    /// <summary>Input as an error quotes it: short, and with no control characters.</summary>
    public static string Quote(ReadOnlySpan<byte> bytes) =>
        $"'{string.Concat(Decode(bytes[..Math.Min(bytes.Length, 60)]).Select(c => char.IsControl(c) ? '?' : c))}{(bytes.Length > 60 ? "..." : "")}'";

    public override string ToString() => Decode(Bytes);

    public InputException Error(int line, string cause) => new(Name, line, cause);

    /// <summary>Makes a problem from what was read, and adds this file to the error if that cannot be done.</summary>
    public T Convert<T>(Func<T> convert)
    {
        try
        {
            return convert();
        }
        catch (ArgumentException error) when (error is LimitException or ReformulationException)
        {
            throw Error((error as ReformulationException)?.Column?.Line ?? 0, error.Message);
        }
    }

    /// <summary>The same text with spaces for its no-break spaces; null if it has none.</summary>
    public SourceText? WithPlainSpaces()
    {
        if (IsArray || !Bytes.AsSpan().ContainsAny((byte)0xA0, (byte)0xAF)
            || ToString() is var text && !text.AsSpan().ContainsAny('\u00A0', '\u202F'))
            return null;
        return FromString(Name, text.Replace('\u00A0', ' ').Replace('\u202F', ' '));
    }

    public static void RequireSize(string name, long length)
    {
        if (length > Limits.FileBytes)
            throw new InputException(name, 0, $"the text is larger than {Limits.FileBytes >> 30} GiB, which is the limit.");
    }

    private static bool IsNumPy(ReadOnlySpan<byte> bytes) => bytes is [0x93, .. var rest] && rest.StartsWith("NUMPY"u8);

    private static Encoding? WideEncoding(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private static void ReplaceLoneCarriageReturns(Span<byte> rest)
    {
        while (rest.IndexOf((byte)'\r') is >= 0 and var at)
        {
            if (rest[(at + 1)..] is not [(byte)'\n', ..])
                rest[at] = (byte)'\n';
            rest = rest[(at + 1)..];
        }
    }

    private static ArraySegment<byte> ReadAll(string name, Stream stream)
    {
        var expected = stream.CanSeek ? stream.Length : 0;
        RequireSize(name, expected);
        var (buffer, count) = (GC.AllocateUninitializedArray<byte>((int)expected + 4096), 0);
        while (stream.Read(buffer.AsSpan(count)) is > 0 and var read)
        {
            RequireSize(name, count += read);
            if (count == buffer.Length)
                Array.Resize(ref buffer, (int)Math.Min(2L * count, Limits.FileBytes + 1L));
        }
        return new ArraySegment<byte>(buffer, 0, count);
    }
}
