using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ScClust.Numerics.Matrices;

/// <summary>Stored numbers as the types that readers give. What already has that type is not copied.</summary>
internal static class Widening
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ReadOnlySpan<int> ToInt32<T>(ReadOnlySpan<T> source, ref int[] buffer) where T : unmanaged, IBinaryInteger<T>
    {
        if (typeof(T) == typeof(int)) return MemoryMarshal.Cast<T, int>(source);
        var target = Scratch.Take(ref buffer, source.Length);
        var done = 0;
        if (typeof(T) == typeof(ushort))
        {
            var from = MemoryMarshal.Cast<T, Vector<ushort>>(source);
            var to = MemoryMarshal.Cast<int, Vector<uint>>(target);
            for (var i = 0; i < from.Length; i++) Vector.Widen(from[i], out to[2 * i], out to[2 * i + 1]);
            done = from.Length * Vector<ushort>.Count;
        }
        for (var i = done; i < source.Length; i++) target[i] = int.CreateTruncating(source[i]);
        return target;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ReadOnlySpan<double> ToDouble<T>(ReadOnlySpan<T> source, ref double[] buffer)
        where T : unmanaged, INumberBase<T>
    {
        if (typeof(T) == typeof(double)) return MemoryMarshal.Cast<T, double>(source);
        var target = Scratch.Take(ref buffer, source.Length);
        var done = 0;
        if (typeof(T) == typeof(byte) || typeof(T) == typeof(ushort) || typeof(T) == typeof(float))
        {
            var from = MemoryMarshal.Cast<T, Vector<T>>(source);
            var to = MemoryMarshal.Cast<double, Vector<double>>(target);
            var ratio = Vector<T>.Count / Vector<double>.Count;
            for (var i = 0; i < from.Length; i++)
            {
                var part = to.Slice(i * ratio, ratio);
                if (typeof(T) == typeof(byte)) Store(from[i].As<T, byte>(), part);
                else if (typeof(T) == typeof(ushort)) Store(from[i].As<T, ushort>(), part);
                else Store(from[i].As<T, float>(), part);
            }
            done = from.Length * Vector<T>.Count;
        }
        for (var i = done; i < source.Length; i++) target[i] = double.CreateTruncating(source[i]);
        return target;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector<byte> values, Span<Vector<double>> target)
    {
        Store(Vector.WidenLower(values), target);
        Store(Vector.WidenUpper(values), target[4..]);
    }

    // By way of float, which holds 16 bits exactly; only AVX-512 converts 64-bit integers.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector<ushort> values, Span<Vector<double>> target)
    {
        Store(Vector.ConvertToSingle(Vector.AsVectorInt32(Vector.WidenLower(values))), target);
        Store(Vector.ConvertToSingle(Vector.AsVectorInt32(Vector.WidenUpper(values))), target[2..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector<float> values, Span<Vector<double>> target) =>
        Vector.Widen(values, out target[0], out target[1]);
}
