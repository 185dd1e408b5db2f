using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ScClust.Numerics.Matrices;

/// <summary>Finds the narrowest type that loses nothing, and converts to it.</summary>
internal static class Narrowing
{
    /// <summary>Byte, UInt16, Single or Double.</summary>
    public static TypeCode NarrowestType(ReadOnlySpan<double> values)
    {
        var pairs = MemoryMarshal.Cast<double, Vector<double>>(values);
        pairs = pairs[..(pairs.Length & ~1)];
        var rest = values[(pairs.Length * Vector<double>.Count)..];
        Span<double> padded = stackalloc double[2 * Vector<double>.Count];
        rest.CopyTo(padded);
        TypeCode most = NarrowestType(pairs), last = NarrowestType(MemoryMarshal.Cast<double, Vector<double>>(padded));
        return most > last ? most : last;
    }

    /// <summary>Converts indices that fit 16 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ushort[] ToUInt16(ReadOnlySpan<int> source)
    {
        var target = LargeArrays.Uninitialised<ushort>(source.Length);
        var from = MemoryMarshal.Cast<int, Vector<uint>>(source);
        var to = MemoryMarshal.Cast<ushort, Vector<ushort>>(target.AsSpan());
        for (var i = 0; i < to.Length; i++) to[i] = Vector.Narrow(from[2 * i], from[2 * i + 1]);
        for (var i = to.Length * Vector<ushort>.Count; i < target.Length; i++) target[i] = (ushort)source[i];
        return target;
    }

    /// <summary>Converts values to byte, ushort or float, which must hold them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T[] To<T>(ReadOnlySpan<double> source) where T : unmanaged, INumberBase<T>
    {
        var target = LargeArrays.Uninitialised<T>(source.Length);
        var from = MemoryMarshal.Cast<double, Vector<double>>(source);
        var to = MemoryMarshal.Cast<T, Vector<T>>(target.AsSpan());
        var ratio = Vector<T>.Count / Vector<double>.Count;
        for (var i = 0; i < to.Length; i++)
        {
            var part = from.Slice(i * ratio, ratio);
            if (typeof(T) == typeof(byte)) to[i] = Vector.Narrow(Shorts(part), Shorts(part[4..])).As<byte, T>();
            else if (typeof(T) == typeof(ushort)) to[i] = Shorts(part).As<ushort, T>();
            else to[i] = Vector.Narrow(part[0], part[1]).As<float, T>();
        }
        for (var i = to.Length * Vector<T>.Count; i < target.Length; i++) target[i] = T.CreateTruncating(source[i]);
        return target;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static TypeCode NarrowestType(ReadOnlySpan<Vector<double>> pairs)
    {
        Vector<int> fractional = default, bits = default;
        for (var i = 0; i < pairs.Length; i += 2)
        {
            var singles = Vector.Narrow(pairs[i], pairs[i + 1]);
            if (Vector.WidenLower(singles) != pairs[i] || Vector.WidenUpper(singles) != pairs[i + 1]) return TypeCode.Double;
            // Processors differ on what lies beyond an int, but each sets high bits, which rule the small types out.
            var whole = Vector.ConvertToInt32Native(singles);
            fractional |= ~Vector.Equals(Vector.ConvertToSingle(whole), singles);
            bits |= whole;
        }
        if ((fractional | (bits >>> 16)) != Vector<int>.Zero) return TypeCode.Single;
        return (bits >>> 8) == Vector<int>.Zero ? TypeCode.Byte : TypeCode.UInt16;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ushort> Shorts(ReadOnlySpan<Vector<double>> four) => Vector.AsVectorUInt16(Vector.Narrow(
        Vector.ConvertToInt32Native(Vector.Narrow(four[0], four[1])),
        Vector.ConvertToInt32Native(Vector.Narrow(four[2], four[3]))));
}
