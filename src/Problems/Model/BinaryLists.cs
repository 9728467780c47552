using System.Runtime.InteropServices;

namespace Quadrille.Problems;

/// <summary>The lists of a stored problem, each with its length first.</summary>
internal static class BinaryLists
{
    public static void WriteArray<T>(this BinaryWriter writer, ReadOnlySpan<T> values) where T : unmanaged
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values));
    }

    public static T[] ReadArray<T>(this BinaryReader reader) where T : unmanaged
    {
        var values = new T[reader.ReadInt32()];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public static void WriteList<T>(this BinaryWriter writer, T[] items, Action<T> write)
    {
        writer.Write(items.Length);
        Array.ForEach(items, write);
    }

    public static T[] ReadList<T>(this BinaryReader reader, Func<T> read) => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];

    public static void WriteMatrix(this BinaryWriter writer, SparseMatrix matrix)
    {
        writer.WriteArray<int>(matrix.Starts);
        writer.WriteArray<int>(matrix.Columns);
        writer.WriteArray<double>(matrix.Values);
    }

    public static SparseMatrix ReadMatrix(this BinaryReader reader) =>
        new(reader.ReadArray<int>(), reader.ReadArray<int>(), reader.ReadArray<double>());
}
