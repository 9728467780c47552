using System.Buffers.Binary;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Quadrille.Problems.Formats;

/// <summary>NumPy's array file: a mark, a version, a Python dictionary with the type, the order and the shape, and then the raw entries.</summary>
internal static partial class NpyReader
{
    private const int VersionAt = 6;
    private const int LengthAt = 8;
    private const int LongestHeader = 10_000;

    public static Reading Read(SourceText source)
    {
        if (!source.IsArray)
            throw source.Error(0, "this is no NumPy array file, as numpy.save writes them. Use --format matrix for a table in text.");
        var (header, start) = Header(source);
        if (Type().Match(header) is not { Success: true } type)
            throw source.Error(0, "the array holds objects, text, records or complex numbers. Save it as integers or floats.");
        if (Shape().Match(header) is not { Success: true } shape || shape.Groups[1].Value != shape.Groups[2].Value)
            throw source.Error(0, "the array must have two dimensions of the same size.");
        var n = int.Parse(shape.Groups[1].Value, CultureInfo.InvariantCulture);
        var kind = type.Groups["kind"].Value;
        var width = kind[1] - '0';
        var data = source.Bytes.AsSpan(start);
        if (n == 0 || data.Length / width != (long)n * n)
            throw source.Error(0,
                $"the array has {data.Length / width} entries, and its header announces {n} by {n}. It seems to be damaged or cut short.");

        var isBigEndian = type.Groups["order"].Value == ">";
        var isByColumns = ByColumns().IsMatch(header);
        var builder = new ProblemBuilder();
        builder.AddVariables(n);
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j < n; j++)
            {
                var value = Number(data.Slice((isByColumns ? (j * n) + i : (i * n) + j) * width, width), kind[0], isBigEndian);
                if (!double.IsFinite(value))
                    throw source.Error(0, $"the entry [{i}, {j}] is {Numbers.Format(value)}, and must be a number.");
                builder.AddTerm(value, i, j);
            }
        }
        return new Reading(builder.Build());
    }

    private static (string Header, int End) Header(SourceText source)
    {
        var bytes = source.Bytes.AsSpan();
        var start = LengthAt + (bytes.Length > VersionAt && bytes[VersionAt] == 1 ? sizeof(ushort) : sizeof(uint));
        var length = bytes.Length < start ? 0 : Number(bytes[LengthAt..start], 'u', isBigEndian: false);
        return length is > 0 and <= LongestHeader && start + length <= bytes.Length
            ? (SourceText.Decode(bytes.Slice(start, (int)length)), start + (int)length)
            : throw source.Error(0, "the array's header is damaged or cut short.");
    }

    private static double Number(ReadOnlySpan<byte> bytes, char kind, bool isBigEndian)
    {
        Span<byte> padded = stackalloc byte[sizeof(ulong)];
        bytes.CopyTo(padded);
        if (isBigEndian)
            padded[..bytes.Length].Reverse();
        var bits = BinaryPrimitives.ReadUInt64LittleEndian(padded);
        var unused = 8 * (sizeof(ulong) - bytes.Length);
        return (kind, bytes.Length) switch
        {
            ('f', 2) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            ('f', 4) => BitConverter.UInt32BitsToSingle((uint)bits),
            ('f', _) => BitConverter.UInt64BitsToDouble(bits),
            ('i', _) => (long)(bits << unused) >> unused,
            _ => bits,
        };
    }

    [GeneratedRegex(@"'descr':\s*'(?<order>[<>|=])(?<kind>f[248]|[iu][1248]|b1)'")]
    private static partial Regex Type();

    [GeneratedRegex(@"'shape':\s*\(([0-9]{1,9})L?,\s*([0-9]{1,9})L?,?\s*\)")]
    private static partial Regex Shape();

    [GeneratedRegex(@"'fortran_order':\s*True")]
    private static partial Regex ByColumns();
}
