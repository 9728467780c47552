namespace Quadrille.Problems.Formats;

/// <summary>Numbers names in the order they first appear, without making a string for each mention.</summary>
internal sealed class NameTable
{
    private readonly Dictionary<byte[], int>.AlternateLookup<ReadOnlySpan<byte>> _indices =
        new Dictionary<byte[], int>(new BytesComparer()).GetAlternateLookup<ReadOnlySpan<byte>>();

    public List<string> Names { get; } = [];

    public bool TryFind(ReadOnlySpan<byte> name, out int index) => _indices.TryGetValue(name, out index);

    public int Add(ReadOnlySpan<byte> name)
    {
        _indices[name] = Names.Count;
        Names.Add(SourceText.Decode(name));
        return Names.Count - 1;
    }

    private sealed class BytesComparer : IEqualityComparer<byte[]>, IAlternateEqualityComparer<ReadOnlySpan<byte>, byte[]>
    {
        public bool Equals(byte[]? x, byte[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(byte[] obj) => GetHashCode(obj.AsSpan());

        public bool Equals(ReadOnlySpan<byte> alternate, byte[] other) => alternate.SequenceEqual(other);

        public int GetHashCode(ReadOnlySpan<byte> alternate)
        {
            var hash = default(HashCode);
            hash.AddBytes(alternate);
            return hash.ToHashCode();
        }

        public byte[] Create(ReadOnlySpan<byte> alternate) => alternate.ToArray();
    }
}
