namespace Quadrille.Contracts;

/// <summary>What the tasks of one instance, relaxation and split share.</summary>
/// <param name="Rows">The row bounds, in the file's units; none while they are still being computed.</param>
/// <param name="Split">An optimized split, in the solver's own form; empty for any other.</param>
internal sealed record SharedBounds(RowBound[] Rows, byte[] Split)
{
    public byte[] Pack() => [.. BitConverter.GetBytes(Split.Length), .. Split, .. RowBound.Pack(Rows)];

    public static SharedBounds Unpack(byte[] packed)
    {
        var end = sizeof(int) + BitConverter.ToInt32(packed);
        return new SharedBounds(RowBound.Unpack(packed.AsSpan(end)), packed[sizeof(int)..end]);
    }
}
