using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ScClust.Formats.Hdf5.Container;

/// <summary>HDF5's shuffle stores all the first bytes of a tile's elements, then all the second bytes, and so on.</summary>
internal static class ByteShuffle
{
    public static bool TryUndo(ReadOnlySpan<byte> planes, long elementBytes, Span<byte> elements)
    {
        if (elementBytes < 1 || elementBytes > planes.Length) return false;
        int size = (int)elementBytes, count = planes.Length / size, done = 0;
        if (size is 4 or 8)
        {
            var words = MemoryMarshal.Cast<byte, Vector<uint>>(elements);
            for (var word = 0; done + Vector<byte>.Count <= count; done += Vector<byte>.Count)
            {
                var (a, b, c, d) = Words(planes[done..], count);
                if (size == 4)
                {
                    (words[word++], words[word++], words[word++], words[word++]) = (a, b, c, d);
                    continue;
                }
                var (e, f, g, h) = Words(planes[(4 * count + done)..], count);
                (words[word++], words[word++]) = Join(a, e);
                (words[word++], words[word++]) = Join(b, f);
                (words[word++], words[word++]) = Join(c, g);
                (words[word++], words[word++]) = Join(d, h);
            }
        }

        for (var plane = 0; plane < size; plane++)
            for (var i = done; i < count; i++) elements[i * size + plane] = planes[plane * count + i];
        planes[(count * size)..].CopyTo(elements[(count * size)..]);
        return true;
    }

    /// <summary>Interleaves a vector of bytes from each of four planes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<uint>, Vector<uint>, Vector<uint>, Vector<uint>) Words(ReadOnlySpan<byte> planes, int count)
    {
        var (low0, low1) = Join(new Vector<byte>(planes), new(planes[count..]));
        var (high0, high1) = Join(new Vector<byte>(planes[(2 * count)..]), new(planes[(3 * count)..]));
        return (
            Vector.WidenLower(low0) | Vector.WidenLower(high0) << 16, Vector.WidenUpper(low0) | Vector.WidenUpper(high0) << 16,
            Vector.WidenLower(low1) | Vector.WidenLower(high1) << 16, Vector.WidenUpper(low1) | Vector.WidenUpper(high1) << 16);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<ushort>, Vector<ushort>) Join(Vector<byte> low, Vector<byte> high) =>
        (Vector.WidenLower(low) | Vector.WidenLower(high) << 8, Vector.WidenUpper(low) | Vector.WidenUpper(high) << 8);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<uint>, Vector<uint>) Join(Vector<uint> low, Vector<uint> high) =>
        (Vector.AsVectorUInt32(Vector.WidenLower(low) | Vector.WidenLower(high) << 32),
            Vector.AsVectorUInt32(Vector.WidenUpper(low) | Vector.WidenUpper(high) << 32));
}
