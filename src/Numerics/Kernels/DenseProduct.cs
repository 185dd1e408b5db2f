using System.Numerics;
using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Kernels;

/// <summary>The product of two tables of doubles. Each entry has its own lane, so its bits are the same at every width.</summary>
internal static unsafe class DenseProduct
{
    public static Observations Of(Observations left, Observations right)
    {
        var product = Observations.Zeros(left.Count, right.Features);
        Multiply(left, right, product);
        return product;
    }

    /// <summary>The dot product of each left row with each right row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Observations OfRows(Observations left, Observations right)
    {
        var product = Observations.Zeros(left.Count, right.Count);
        for (int row = 0, at = 0; row < left.Count; row++)
            for (var column = 0; column < product.Features; column++)
                product.Values[at++] = DoubleVectors.Dot(left[row], right[column]);
        return product;
    }

    /// <summary>Overwrites the product. It is fastest when the right table has long rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(Observations left, Observations right, Observations product)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Count, left.Features);
        ArgumentOutOfRangeException.ThrowIfNotEqual(product.Values.Length, (long)left.Count * right.Features);
        nint rows = left.Count, inner = left.Features, columns = right.Features, step = 2 * Vector<double>.Count;
        fixed (double* a = left.Values, b = right.Values, c = product.Values)
        {
            if (columns < step)
            {
                Narrow(a, b, c, rows, inner, columns);
                return;
            }
            // The last tile of each direction overlaps the one before it, or itself, and writes the same values again.
            for (nint next = 0; next < columns; next += step)
            {
                var column = Math.Min(next, columns - step);
                for (nint row = 0; row < rows; row += 3)
                {
                    nint second = Math.Min(row + 1, rows - 1), third = Math.Min(row + 2, rows - 1);
                    Tile(a, b + column, c + column, row, second, third, inner, columns);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Tile(double* a, double* b, double* c, nint x, nint y, nint z, nint inner, nint columns)
    {
        Vector<double> x0 = default, x1 = default, y0 = default, y1 = default, z0 = default, z1 = default;
        double* ax = a + x * inner, ay = a + y * inner, az = a + z * inner;
        for (nint i = 0; i < inner; i++, b += columns)
        {
            Vector<double> low = Vector.Load(b), high = Vector.Load(b + Vector<double>.Count);
            Vector<double> fx = new(ax[i]), fy = new(ay[i]), fz = new(az[i]);
            x0 += fx * low;
            x1 += fx * high;
            y0 += fy * low;
            y1 += fy * high;
            z0 += fz * low;
            z1 += fz * high;
        }
        Store(x0, x1, c + x * columns);
        Store(y0, y1, c + y * columns);
        Store(z0, z1, c + z * columns);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector<double> low, Vector<double> high, double* target)
    {
        low.Store(target);
        high.Store(target + Vector<double>.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Narrow(double* a, double* b, double* c, nint rows, nint inner, nint columns)
    {
        for (nint row = 0; row < rows; row++)
        {
            for (nint column = 0; column < columns; column++)
            {
                double sum = 0;
                for (nint i = 0; i < inner; i++) sum += a[row * inner + i] * b[i * columns + column];
                c[row * columns + column] = sum;
            }
        }
    }
}
