using System.IO.Compression;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.Xz;
using SharpCompress.Compressors.ZStandard;

namespace Quadrille.Problems.Formats;

/// <summary>gzip, xz, bzip2 and Zstandard, which are recognised by their first bytes.</summary>
internal static class Compression
{
    private const int LeastGzipLength = 18;

    private static readonly string[] Endings = [".gz", ".xz", ".bz2", ".zst"];

    public static string WithoutEnding(string name) =>
        Array.Find(Endings, ending => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase)) is { } found ? name[..^found.Length] : name;

    public static bool IsGzip(string name) => name.EndsWith(Endings[0], StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether the name has the ending of a compression that is read but not written.</summary>
    public static bool IsOnlyRead(string name) => WithoutEnding(name) != name && !IsGzip(name);

    /// <summary>The content of packed bytes, and other bytes as they are.</summary>
    public static ArraySegment<byte> Unpack(string name, ArraySegment<byte> packed)
    {
        (string Name, Func<Stream, Stream> Open)? kind = packed switch
        {
            [0x1F, 0x8B, ..] => ("gzip", stream => new GZipStream(stream, CompressionMode.Decompress, leaveOpen: true)),
            [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..] => ("xz", OpenXz),
            [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', 0x31 or 0x17, ..] => ("bzip2", OpenBzip2),
            [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => ("Zstandard", OpenZstandard),
            _ => null,
        };
        if (kind is not var (word, open))
            return packed;
        try
        {
            // The first pass only counts, so a small file that unpacks to a huge one is refused without the memory.
            var length = 0L;
            Copy(packed, open, word == "xz", piece => SourceText.RequireSize(name, length += piece.Count));
            // gzip's decompressor ends quietly on a cut-off stream. The last member's length, in the trailer, gives that away.
            if (word == "gzip" && (packed.Count < LeastGzipLength || BitConverter.ToUInt32(packed[^4..]) > length))
                throw new InvalidDataException();
            var bytes = new byte[length];
            var output = new MemoryStream(bytes);
            Copy(packed, open, word == "xz", piece => output.Write(piece));
            return bytes;
        }
        // On damaged data the decompressors throw whatever their next step runs into.
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException(name, 0, $"the {word} data is damaged or cut short.");
        }
    }

    /// <summary>A file may be several streams, one after another. The xz decompressor stops after each, and zeros may lie between them.</summary>
    private static void Copy(ArraySegment<byte> packed, Func<Stream, Stream> open, bool stopsEarly, Action<ArraySegment<byte>> take)
    {
        var piece = new byte[1 << 16];
        do
        {
            var input = new MemoryStream(packed.Array!, packed.Offset, packed.Count);
            using var stream = open(input);
            while (stream.Read(piece) is > 0 and var read)
                take(new ArraySegment<byte>(piece, 0, read));
            packed = stopsEarly && packed.AsSpan((int)input.Position).IndexOfAnyExcept((byte)0) is >= 0 and var next
                ? packed[((int)input.Position + next)..]
                : [];
        }
        while (packed.Count > 0);
    }

    private static XZStream OpenXz(Stream stream) => new(stream);

    private static BZip2Stream OpenBzip2(Stream stream) =>
        BZip2Stream.Create(stream, SharpCompress.Compressors.CompressionMode.Decompress, decompressConcatenated: true);

    private static DecompressionStream OpenZstandard(Stream stream) => new(stream);
}
