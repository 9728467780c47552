using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Numerics;

/// <summary>
/// Aligned memory for the hot loops, which walk it in whole vectors and so need neither bounds checks nor a scalar tail.
/// It lives as long as the arena does.
/// </summary>
internal sealed unsafe class Arena
{
    private const int Alignment = 64;

    private readonly List<byte[]> _blocks = [];

    public T* Take<T>(int count) where T : unmanaged
    {
        _blocks.Add(GC.AllocateArray<byte>(checked((count * sizeof(T)) + Alignment), pinned: true));
        return (T*)(((nint)Unsafe.AsPointer(ref _blocks[^1][0]) + Alignment - 1) & -Alignment);
    }
}
