using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Distances;

/// <summary>
/// The distances of R's <c>dist</c>. Missing coordinates are left out and sums scaled up to make good; a pair with nothing left
/// gets NaN.
/// </summary>
internal static class CoordinateDistances
{
    private const int CachedBytes = 256 << 10;

    private delegate double Term(double x, double y);

    public static DistanceMatrix SquaredEuclidean(Observations cells) =>
        HasMissing(cells) ? ScaledSum(cells, (x, y) => (x - y) * (x - y)) : Complete<SquaredGaps>(cells);

    public static DistanceMatrix Euclidean(Observations cells)
    {
        var matrix = SquaredEuclidean(cells);
        TensorPrimitives.Sqrt<double>(matrix.Values, matrix.Values);
        return matrix;
    }

    public static DistanceMatrix Manhattan(Observations cells) =>
        HasMissing(cells) ? ScaledSum(cells, (x, y) => Math.Abs(x - y)) : Complete<AbsoluteGaps>(cells);

    public static DistanceMatrix Maximum(Observations cells) => !HasMissing(cells)
        ? Complete<LargestGap>(cells)
        : Pairwise(cells, (left, right) =>
        {
            var largest = double.NaN;
            for (var i = 0; i < left.Length; i++) largest = double.MaxNumber(largest, Math.Abs(left[i] - right[i]));
            return largest;
        });

    public static DistanceMatrix Minkowski(Observations cells, double power)
    {
        if (power is 1 or 2) return power == 1 ? Manhattan(cells) : Euclidean(cells);
        var matrix = ScaledSum(cells, (x, y) => PortableMath.Pow(Math.Abs(x - y), power));
        foreach (ref var value in matrix.Values.AsSpan()) value = PortableMath.Pow(value, 1 / power);
        return matrix;
    }

    /// <summary>A term 0/0 counts as missing, but two cells that are 0 throughout are at distance 0.</summary>
    public static DistanceMatrix Canberra(Observations cells) => Pairwise(cells, (left, right) =>
    {
        var (sum, used, zeros) = (0.0, 0, 0);
        for (var i = 0; i < left.Length; i++)
        {
            var size = Math.Abs(left[i]) + Math.Abs(right[i]);
            if (size > 0) (sum, used) = (sum + Math.Abs(left[i] - right[i]) / size, used + 1);
            else if (size == 0) zeros++;
        }
        return used == 0 && zeros > 0 ? 0 : sum * left.Length / used;
    });

    public static DistanceMatrix Binary(Observations cells) => Pairwise(cells, (left, right) =>
    {
        int used = 0, either = 0, one = 0;
        for (var i = 0; i < left.Length; i++)
        {
            if (double.IsNaN(left[i] + right[i])) continue;
            used++;
            either += left[i] != 0 | right[i] != 0 ? 1 : 0;
            one += left[i] != 0 ^ right[i] != 0 ? 1 : 0;
        }
        return used == 0 ? double.NaN : (double)one / Math.Max(1, either);
    });

    private static bool HasMissing(Observations cells) => Array.Exists(cells.Values, double.IsNaN);

    private static DistanceMatrix Pairwise(
        Observations cells, Func<ReadOnlySpan<double>, ReadOnlySpan<double>, double> distance) =>
        DistanceMatrix.From(cells.Count, (first, second) => distance(cells[first], cells[second]));

    private static DistanceMatrix ScaledSum(Observations cells, Term term) => Pairwise(cells, (left, right) =>
    {
        var (sum, used) = (0.0, 0);
        for (var i = 0; i < left.Length; i++)
            if (!double.IsNaN(left[i] + right[i])) (sum, used) = (sum + term(left[i], right[i]), used + 1);
        return sum * ((double)left.Length / used);
    });

    /// <summary>Measures all earlier cells against one cache-sized run of cells after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static DistanceMatrix Complete<T>(Observations cells) where T : struct, IGapSum
    {
        var (matrix, panels, width) = (DistanceMatrix.Allocate(cells.Count), new RowPanels(cells), RowPanels.Width);
        var sums = new double[Math.Max(1, CachedBytes / sizeof(double) / cells.Features / width) * width];
        for (var start = 0; start < cells.Count; start += sums.Length)
        {
            int end = Math.Min(start + sums.Length, cells.Count), paddedEnd = Math.Min(start + sums.Length, panels.PaddedCount);
            for (var cell = 0; cell < end - 1; cell++)
            {
                int first = Math.Max(start, cell + 1), panel = first / width * width;
                panels.Measure<T>(cells[cell], sums.AsSpan(0, paddedEnd - panel), panel);
                sums.AsSpan(first - panel, end - first).CopyTo(matrix.After(cell)[(first - cell - 1)..]);
            }
        }
        return matrix;
    }
}
