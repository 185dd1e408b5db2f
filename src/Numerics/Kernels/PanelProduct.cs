using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ScClust.Numerics.Kernels;

/// <summary>A sparse matrix times a dense panel of <see cref="Width"/> columns. The cost is linear in the non-zeros.</summary>
internal static unsafe class PanelProduct
{
    /// <summary>Eight 256-bit sums, which is what it takes to keep two FMA units busy.</summary>
    public const int Width = 64;

    private const int CacheLine = 64;

    /// <summary>A zeroed panel that starts on a cache line, so that no load straddles two.</summary>
    public static Span<float> NewPanel(int rows)
    {
        var floats = GC.AllocateArray<float>(checked(rows * Width + CacheLine / sizeof(float)), pinned: true);
        var skipped = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(floats, 0) & (CacheLine - 1)) / sizeof(float);
        return floats.AsSpan(skipped, rows * Width);
    }

    /// <summary>
    /// For each sparse row, sums value × panel[index] over its entries in order, and adds that to its row of
    /// <paramref name="totals"/>. The caller vouches that the starts ascend and that every index is a row of the panel.
    /// </summary>
    public static void Add(
        LaneWidth width, ReadOnlySpan<int> starts, ReadOnlySpan<ushort> indices, ReadOnlySpan<float> values,
        ReadOnlySpan<float> panel, Span<float> totals)
    {
        var rows = starts.Length - 1;
        ArgumentOutOfRangeException.ThrowIfLessThan(totals.Length, rows * Width);
        ArgumentOutOfRangeException.ThrowIfLessThan(Math.Min(indices.Length, values.Length), starts[rows]);
        fixed (int* start = starts)
        fixed (ushort* index = indices)
        fixed (float* value = values, dense = panel, total = totals)
        {
            switch (width)
            {
                case LaneWidth.Bits512: Add<Lanes512>(rows, start, index, value, dense, total); break;
                case LaneWidth.Bits256: Add<Lanes256>(rows, start, index, value, dense, total); break;
                case LaneWidth.Bits128: Add<Lanes128>(rows, start, index, value, dense, total); break;
                default: Add<ScalarLane>(rows, start, index, value, dense, total); break;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add<T>(int rows, int* starts, ushort* indices, float* values, float* panel, float* totals)
        where T : struct, ILanes<T>
    {
        for (var row = 0; row < rows; row++, totals += Width)
        {
            nint first = starts[row], end = starts[row + 1];
            if (first == end) continue;
            for (var column = 0; column < Width; column += 8 * T.Count)
            {
                T s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default;
                var columns = panel + column;
                for (var entry = first; entry < end; entry++)
                {
                    var value = T.Broadcast(values[entry]);
                    var dense = columns + (nint)indices[entry] * Width;
                    T.AddProduct(ref s0, value, T.Load(dense));
                    T.AddProduct(ref s1, value, T.Load(dense + T.Count));
                    T.AddProduct(ref s2, value, T.Load(dense + 2 * T.Count));
                    T.AddProduct(ref s3, value, T.Load(dense + 3 * T.Count));
                    if (4 * T.Count == Width) continue;
                    T.AddProduct(ref s4, value, T.Load(dense + 4 * T.Count));
                    T.AddProduct(ref s5, value, T.Load(dense + 5 * T.Count));
                    T.AddProduct(ref s6, value, T.Load(dense + 6 * T.Count));
                    T.AddProduct(ref s7, value, T.Load(dense + 7 * T.Count));
                }
                AddTo(totals + column, s0, s1, s2, s3);
                if (4 * T.Count < Width) AddTo(totals + column + 4 * T.Count, s4, s5, s6, s7);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTo<T>(float* totals, T s0, T s1, T s2, T s3) where T : struct, ILanes<T>
    {
        (T.Load(totals) + s0).Store(totals);
        (T.Load(totals + T.Count) + s1).Store(totals + T.Count);
        (T.Load(totals + 2 * T.Count) + s2).Store(totals + 2 * T.Count);
        (T.Load(totals + 3 * T.Count) + s3).Store(totals + 3 * T.Count);
    }
}
