using System.Runtime.InteropServices;

namespace Quadrille.Contracts;

/// <summary>The extremes of one row sum, the sum over j of b_ij x_j, for the minimisation form.</summary>
/// <param name="U">Its maximum; null if the relaxation is empty.</param>
/// <param name="V">Its maximum with x_i = 0; null if x_i cannot be 0.</param>
/// <param name="L">Its minimum with x_i = 1; null if x_i cannot be 1.</param>
/// <param name="M">The smaller of 0 and its minimum; null if the relaxation is empty.</param>
internal readonly record struct RowBound(double? U, double? V, double? L, double? M)
{
    public RowBound Map(Func<double, double> upper, Func<double, double> lower) =>
        new(U is { } u ? upper(u) + 0.0 : null, V is { } v ? upper(v) + 0.0 : null, L is { } l ? lower(l) + 0.0 : null, M is { } m ? lower(m) + 0.0 : null);

    /// <summary>Four doubles a row, with NaN for a value that does not exist.</summary>
    public static byte[] Pack(IEnumerable<RowBound> rows) =>
        MemoryMarshal.AsBytes(rows.SelectMany(r => new[] { r.U, r.V, r.L, r.M }).Select(value => value ?? double.NaN).ToArray().AsSpan()).ToArray();

    public static RowBound[] Unpack(ReadOnlySpan<byte> packed) =>
        [.. MemoryMarshal.Cast<byte, double>(packed).ToArray()
            .Select(value => double.IsNaN(value) ? (double?)null : value).Chunk(4).Select(r => new RowBound(r[0], r[1], r[2], r[3]))];
}
