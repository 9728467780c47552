using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Quadrille.Problems;

/// <summary>
/// The binary form in which a problem is stored and sent: a version byte, then little-endian arrays, compressed with Brotli.
/// A problem's id is the hash of that form before compression, so the layout of version 1 must never change.
/// </summary>
internal static class ProblemCodec
{
    private const byte Version = 1;

    public static string Id(Problem problem)
    {
        using var sha = SHA256.Create();
        using (var hashing = new CryptoStream(Stream.Null, sha, CryptoStreamMode.Write))
            Write(problem, hashing);
        return Convert.ToHexStringLower(sha.Hash!, 0, 16);
    }

    public static byte[] Encode(Problem problem)
    {
        var packed = new MemoryStream();
        Write(problem, new BrotliStream(packed, CompressionLevel.Fastest));
        return packed.ToArray();
    }

    public static Problem Decode(byte[] packed)
    {
        using var reader = new BinaryReader(new BufferedStream(new BrotliStream(new MemoryStream(packed), CompressionMode.Decompress)));
        if (reader.ReadByte() != Version)
            throw new InvalidDataException("The instance was stored by a newer version of Quadrille.");
        var sense = (Sense)reader.ReadByte();
        if (reader.ReadInt32() is > 0 and var size)
            return new QapMatrices(size, Array<double>(), Array<double>()).ToProblem(sense);

        var (constant, linear) = (reader.ReadDouble(), Array<double>());
        var pairs = new SparseMatrix(Array<int>(), Array<int>(), Array<double>());
        var constraints = Many(() => new Constraint(reader.ReadString(), Array<int>(), Array<double>(), reader.ReadDouble(), reader.ReadDouble()));
        var names = Many(reader.ReadString);
        return new Problem(sense, constant, linear, pairs, constraints, names.Length == 0 ? null : names);

        T[] Many<T>(Func<T> read) => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];

        T[] Array<T>() where T : unmanaged
        {
            var values = new T[reader.ReadInt32()];
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
            return values;
        }
    }

    private static void Write(Problem problem, Stream stream)
    {
        using var writer = new BinaryWriter(new BufferedStream(stream, 1 << 14));
        writer.Write(Version);
        writer.Write((byte)problem.Sense);
        writer.Write(problem.Qap?.Size ?? 0);
        if (problem.Qap is { } qap)
        {
            Array(qap.A);
            Array(qap.B);
            return;
        }

        writer.Write(problem.Constant);
        Array(problem.Linear);
        Array(problem.Pairs.Starts);
        Array(problem.Pairs.Columns);
        Array(problem.Pairs.Values);
        writer.Write(problem.Constraints.Length);
        foreach (var constraint in problem.Constraints)
        {
            writer.Write(constraint.Name);
            Array(constraint.Variables);
            Array(constraint.Coefficients);
            writer.Write(constraint.Lower);
            writer.Write(constraint.Upper);
        }
        writer.Write(problem.Names?.Length ?? 0);
        foreach (var name in problem.Names ?? [])
            writer.Write(name);

        void Array<T>(T[] values) where T : unmanaged
        {
            writer.Write(values.Length);
            writer.Write(MemoryMarshal.AsBytes(values.AsSpan()));
        }
    }
}
