namespace Quadrille.Problems.Generators;

/// <summary>Steele, Lea and Flood's generator. Unlike <see cref="Random"/>, its sequence is the same on every version of .NET.</summary>
internal sealed class SplitMix64(ulong state)
{
    public ulong Next()
    {
        var z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>A number from 0 to count - 1.</summary>
    public int Below(int count) => (int)(((Next() >> 32) * (ulong)count) >> 32);

    /// <summary>A number from min to max, both included.</summary>
    public int Between(int min, int max) => min + Below(max - min + 1);

    /// <summary>A number from 0 up to, and not including, 1.</summary>
    public double Unit() => (Next() >> 11) * (1.0 / (1L << 53));

    public void Shuffle<T>(Span<T> items)
    {
        for (var i = items.Length - 1; i > 0; i--)
        {
            var j = Below(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }
}
