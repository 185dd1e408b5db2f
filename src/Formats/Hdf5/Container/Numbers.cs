using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace ScClust.Formats.Hdf5.Container;

/// <summary>Converts stored numbers of any type.</summary>
internal static class Numbers
{
    /// <summary>
    /// Where integers are wanted, one that does not fit becomes the nearest that does, and a fraction becomes the lowest.
    /// No index or size has those values, so neither can pass for a valid one.
    /// </summary>
    public static void Convert<T>(ElementType type, ReadOnlySpan<byte> bytes, Span<T> numbers)
        where T : unmanaged, INumber<T>, IMinMaxValue<T>
    {
        if (type.IsBigEndian)
        {
            var swapped = bytes.ToArray();
            for (var i = 0; i < swapped.Length; i += type.Size) swapped.AsSpan(i, type.Size).Reverse();
            bytes = swapped;
        }

        switch (type.Kind, type.Size)
        {
            case (ElementKind.Float, 2): FromFloats<Half, T>(bytes, numbers); break;
            case (ElementKind.Float, 4): FromFloats<float, T>(bytes, numbers); break;
            case (ElementKind.Float, _): FromFloats<double, T>(bytes, numbers); break;
            case (ElementKind.Signed, 1): From<sbyte, T>(bytes, numbers); break;
            case (ElementKind.Signed, 2): From<short, T>(bytes, numbers); break;
            case (ElementKind.Signed, 4): From<int, T>(bytes, numbers); break;
            case (ElementKind.Signed, _): From<long, T>(bytes, numbers); break;
            case (_, 1): From<byte, T>(bytes, numbers); break;
            case (_, 2): From<ushort, T>(bytes, numbers); break;
            case (_, 4): From<uint, T>(bytes, numbers); break;
            default: From<ulong, T>(bytes, numbers); break;
        }
    }

    private static void From<TStored, T>(ReadOnlySpan<byte> bytes, Span<T> numbers)
        where TStored : unmanaged, INumber<TStored> where T : INumber<T> =>
        TensorPrimitives.ConvertSaturating(MemoryMarshal.Cast<byte, TStored>(bytes), numbers);

    private static void FromFloats<TStored, T>(ReadOnlySpan<byte> bytes, Span<T> numbers)
        where TStored : unmanaged, INumber<TStored> where T : INumber<T>, IMinMaxValue<T>
    {
        From<TStored, T>(bytes, numbers);
        if (typeof(T) == typeof(double)) return;
        var stored = MemoryMarshal.Cast<byte, TStored>(bytes);
        for (var i = 0; i < stored.Length; i++)
            if (!TStored.IsInteger(stored[i])) numbers[i] = T.MinValue;
    }
}
