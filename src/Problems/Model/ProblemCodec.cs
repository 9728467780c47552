using System.IO.Compression;
using System.Security.Cryptography;

namespace Quadrille.Problems;

/// <summary>
/// The binary form in which a problem is stored and sent: a version byte, then little-endian arrays, compressed with Brotli.
/// A problem's id is the hash of that form before compression, so a version's layout must never change.
/// Version 2 is for a reformulated problem, and ends with its origin.
/// </summary>
internal static class ProblemCodec
{
    private const byte Plain = 1;
    private const byte Reformulated = 2;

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
        var version = reader.ReadByte();
        if (version is not (Plain or Reformulated))
            throw new InvalidDataException("The instance was stored by a newer version of Quadrille.");
        var sense = (Sense)reader.ReadByte();
        if (reader.ReadInt32() is > 0 and var size)
            return new QapMatrices(size, reader.ReadArray<double>(), reader.ReadArray<double>()).ToProblem(sense);

        var constant = reader.ReadDouble();
        var linear = reader.ReadArray<double>();
        var pairs = reader.ReadMatrix();
        var constraints = reader.ReadList(() =>
            new Constraint(reader.ReadString(), reader.ReadArray<int>(), reader.ReadArray<double>(), reader.ReadDouble(), reader.ReadDouble()));
        var names = reader.ReadList(reader.ReadString);
        var problem = new Problem(sense, constant, linear, pairs, constraints, names.Length == 0 ? null : names);
        return version == Plain ? problem : problem.With(OriginCodec.Read(reader, sense));
    }

    private static void Write(Problem problem, Stream stream)
    {
        using var writer = new BinaryWriter(new BufferedStream(stream, 1 << 14));
        writer.Write(problem.Origin is null ? Plain : Reformulated);
        writer.Write((byte)problem.Sense);
        writer.Write(problem.Qap?.Size ?? 0);
        if (problem.Qap is { } qap)
        {
            writer.WriteArray<double>(qap.A);
            writer.WriteArray<double>(qap.B);
            return;
        }

        writer.Write(problem.Constant);
        writer.WriteArray<double>(problem.Linear);
        writer.WriteMatrix(problem.Pairs);
        writer.WriteList(problem.Constraints, constraint =>
        {
            writer.Write(constraint.Name);
            writer.WriteArray<int>(constraint.Variables);
            writer.WriteArray<double>(constraint.Coefficients);
            writer.Write(constraint.Lower);
            writer.Write(constraint.Upper);
        });
        writer.WriteList(problem.Names ?? [], writer.Write);
        if (problem.Origin is { } origin)
            OriginCodec.Write(writer, origin);
    }
}
