using System.Runtime.InteropServices;
using System.Text;
using Quadrille.Problems.Formats;

namespace Quadrille.Bench;

/// <summary>
/// Writes a model's products in each layout that is read, as a file with about as many non-zeros. The compressors must be installed.
/// </summary>
internal static class SampleFiles
{
    private static readonly Dictionary<string, string> Compressors = new() { ["xz"] = "xz", ["bz2"] = "bzip2", ["zst"] = "zstd" };

    /// <summary>Each is the file's ending.</summary>
    public static string[] Names { get; } =
    [
        "lp", "mps", "qplib", "qubo", "coo", "ising", "json", "bqp.json", "qs", "bq", "mtx", "edgelist", "col", "qkp", "opb", "bc", "nl", "npy",
        "nested.json", "qs.xz", "qs.bz2", "qs.zst",
    ];

    public static string Write(WritableModel model, string name, string folder)
    {
        var path = Path.Combine(folder, $"model.{name}");
        if (name.Split('.') is [var inner, var ending] && Compressors.TryGetValue(ending, out var compressor))
        {
            using var packing = Measure.Start(compressor, "-1", "-q", "-f", Write(model, inner, folder));
            packing.WaitForExit();
        }
        else if (name == "npy")
        {
            WriteArray(path, (int)Math.Sqrt(model.Pairs.Count()));
        }
        else if (!name.Contains('.') && ModelWriter.FormatOf(path) is { } format)
        {
            using var text = new StreamWriter(path);
            ModelWriter.Write(model with { IsInSpins = format == FileFormat.Ising }, format, "bench", text);
        }
        else
        {
            File.WriteAllLines(path, Lines(model, name));
        }
        return path;
    }

    private static IEnumerable<string> Lines(WritableModel model, string name)
    {
        var n = model.Columns.Count;
        var m = model.Pairs.Count();
        var side = (int)Math.Sqrt(m);
        return name switch
        {
            "qs" or "bq" => Terms($"{n} {m}", (i, j, q) => $"{i} {j} {q}"),
            "mtx" => Terms($"%%MatrixMarket matrix coordinate real general\n{n} {n} {m}", (i, j, q) => $"{i} {j} {q}"),
            "edgelist" => Terms("", (i, j, q) => $"{i} {j} {{'weight': {q}}}"),
            "col" => Terms($"p edge {n} {m}", (i, j, _) => $"e {i} {j}"),
            "qkp" => Terms($"{n} {m} int", (i, j, q) => $"{i - 1} {j - 1} {q}").Append(string.Join(' ', Enumerable.Repeat(7, n))).Append("99"),
            "opb" => Terms("min:", (i, j, q) => $"{q} x{i} x{j}").Append(";"),
            "bc" => Terms($"-1\n0\n1\n{n + 1}", (i, j, q) => $"0 1 {i} {j} {q}"),
            "nl" => Terms(
                $"g3 1 1 0\n{n} 0 1 0 0\n0 1\n0 0\n0 {n} 0\n0 0 0 1\n0 0 0 0 {n}\n0 0\n0 0\n0 0 0 0 0\nO0 0\no54\n{m}",
                (i, j, q) => $"o2\nn{q}\no2\nv{i - 1}\nv{j - 1}").Append("b").Concat(Enumerable.Repeat("0 0 1", n)),
            "bqp.json" => Terms(
                $$"""{"variable_domain": "spin", "variable_ids": [{{string.Join(',', Enumerable.Range(1, n))}}], "linear_terms": [], "quadratic_terms": [""",
                (i, j, q) => $$"""{"id_tail": {{i}}, "id_head": {{j}}, "coeff": {{q}}},""").Append("]}"),
            _ => Enumerable.Range(0, side).Select(i => $"[{string.Join(',', Enumerable.Range(1, side).Select(j => 1 + (i * j % 97)))}],")
                .Prepend("[").Append("]"),
        };

        IEnumerable<string> Terms(string head, Func<int, int, int, string> line) =>
            model.Pairs.Select(pair => line(pair.Row + 1, pair.Column + 1, (int)pair.Value)).Prepend(head);
    }

    private static void WriteArray(string path, int side)
    {
        var header = Encoding.ASCII.GetBytes($"{{'descr': '<f8', 'fortran_order': False, 'shape': ({side}, {side}), }}\n");
        using var file = File.Create(path);
        file.Write([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header]);
        file.Write(MemoryMarshal.AsBytes(Enumerable.Range(0, side * side).Select(cell => 1.0 + (cell % 97)).ToArray().AsSpan()));
    }
}
