using System.Runtime.InteropServices;

namespace Quadrille.Solver.Form;

/// <summary>
/// A split of B, as how far each pair leans from the symmetric one: b_ij = q/2 + tilt and b_ji = q/2 - tilt, in the form's unit.
/// A pair may lean even where q is 0. On exact data a tilt is a multiple of 1/<see cref="Grain"/>, so sums stay exact.
/// </summary>
internal sealed record Tilts(Entry[] Entries)
{
    public const int Grain = 64;

    /// <summary>A split travels in one message, and a problem with more pairs than this keeps the symmetric one.</summary>
    public const int MaxPairs = 250_000;

    public static Tilts None { get; } = new([]);

    public static Tilts Of(MinForm form, IEnumerable<Entry> entries) => new(
        [.. entries.Select(entry => form.IsExact ? entry with { Value = Math.Round(entry.Value * Grain) / Grain } : entry).Where(entry => entry.Value != 0)]);

    public static Tilts Unpack(ReadOnlySpan<byte> packed) => new(MemoryMarshal.Cast<byte, Entry>(packed).ToArray());

    public byte[] Pack() => MemoryMarshal.AsBytes(Entries.AsSpan()).ToArray();

    /// <summary>The symmetric split, leaning by these tilts.</summary>
    public SparseMatrix Apply(SplitMatrix symmetric, int n)
    {
        var rows = new Dictionary<int, double>[n];
        for (var i = 0; i < n; i++)
        {
            var row = symmetric.Row(i);
            rows[i] = row.Columns.ToArray().Zip(row.Values.ToArray()).ToDictionary();
        }
        foreach (var (i, j, tilt) in Entries)
            (rows[i][j], rows[j][i]) = (rows[i].GetValueOrDefault(j) + tilt, rows[j].GetValueOrDefault(i) - tilt);
        return SparseMatrix.FromEntries(n, [.. rows.SelectMany((row, i) => row.Select(entry => new Entry(i, entry.Key, entry.Value)))]);
    }
}
