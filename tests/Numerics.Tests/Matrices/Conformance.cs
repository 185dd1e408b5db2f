using ScClust.Numerics.Matrices;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Tests.Matrices;

/// <summary>Reads a matrix in every way that it must serve, and compares with a plain table.</summary>
internal static class Conformance
{
    public static void Check(Table expected, Matrix matrix)
    {
        Assert.Equal((expected.Rows, expected.Columns), (matrix.Rows, matrix.Columns));
        foreach (var axis in new[] { Axis.Rows, Axis.Columns })
            foreach (var (extent, positions) in Extents(expected.Count(axis.Other())))
            {
                foreach (var order in Orders(expected.Count(axis)))
                    foreach (var announced in new[] { null, order })
                        CheckReads(expected, axis, positions, order, () => matrix.Read(axis, extent, announced));

                var reader = matrix.Read(axis, extent);
                Assert.Throws<ArgumentOutOfRangeException>(() => { reader.Dense(-1); });
                Assert.Throws<ArgumentOutOfRangeException>(() => { reader.Sparse(expected.Count(axis)); });
            }
    }

    private static void CheckReads(Table expected, Axis axis, int[] positions, int[] order, Func<MatrixReader> open)
    {
        MatrixReader dense = open(), sparse = open(), mixed = open();
        for (var step = 0; step < order.Length; step++)
        {
            var index = order[step];
            var values = Array.ConvertAll(positions, position => expected.Along(axis, index, position));
            Same(values, dense.Dense(index));
            Same(values, Expand(sparse.Sparse(index), positions));
            Same(values, step % 2 == 0 ? mixed.Dense(index) : Expand(mixed.Sparse(index), positions));
        }
    }

    // Equality of doubles in a span lets NaN match NaN.
    private static void Same(double[] expected, ReadOnlySpan<double> actual)
    {
        if (!actual.SequenceEqual(expected)) Assert.Equal(expected, actual.ToArray());
    }

    private static double[] Expand(SparseVector entries, int[] positions)
    {
        Assert.True(entries.Indices.Length == entries.Values.Length);
        var values = new double[positions.Length];
        for (int i = 0, previous = -1; i < entries.Count; i++)
        {
            var place = Array.BinarySearch(positions, entries.Indices[i]);
            Assert.True(place > previous, "Indices must strictly ascend within the extent.");
            (values[place], previous) = (entries.Values[i], place);
        }
        return values;
    }

    private static IEnumerable<(Extent?, int[])> Extents(int length)
    {
        yield return (null, Arrays.Sequence(length));
        (int, int)[] blocks = [(0, length / 2), (length / 4, length / 2), (length / 3, length - length / 3), (length, 0)];
        foreach (var (start, count) in blocks)
            yield return (Extent.Block(start, count), [.. Enumerable.Range(start, count)]);
        foreach (var (start, share) in new[] { (0, 0.6), (length / 3, 0.3), (0, 0) })
        {
            var random = new SeededRandom(start, "extent");
            int[] positions = [.. Enumerable.Range(start, length - start).Where(_ => random.NextDouble() < share)];
            yield return (Extent.Of(positions), positions);
        }
    }

    private static IEnumerable<int[]> Orders(int count)
    {
        foreach (var stride in new[] { 1, 3 })
        {
            int[] forward = [.. Enumerable.Range(0, count).Where(index => index % stride == 0)];
            int[] shuffled = [.. forward, .. forward];
            new SeededRandom(stride, "order").Shuffle<int>(shuffled);
            yield return forward;
            yield return [.. forward.OrderDescending()];
            yield return shuffled;
        }
    }
}

/// <summary>
/// A parent that fails a view which announces one order and reads in another, or which keeps what it read beyond the next read.
/// </summary>
internal sealed class StrictMatrix(Matrix inner) : Matrix
{
    public int OrdersAnnounced { get; private set; }

    public override int Rows => inner.Rows;

    public override int Columns => inner.Columns;

    public override bool IsSparse => inner.IsSparse;

    public override Axis PreferredAxis => inner.PreferredAxis;

    protected override MatrixReader Open(Axis axis, Extent extent, IReadOnlyList<int>? order)
    {
        if (order is not null) OrdersAnnounced++;
        return new Reader(inner.Read(axis, extent), order);
    }

    private sealed class Reader(MatrixReader inner, IReadOnlyList<int>? order) : MatrixReader
    {
        private double[] _lent = [];
        private int _step;

        public override ReadOnlySpan<double> Dense(int index) => Lend(index, inner.Dense(index));

        public override SparseVector Sparse(int index)
        {
            var entries = inner.Sparse(index);
            return new(entries.Indices, Lend(index, entries.Values));
        }

        private double[] Lend(int index, ReadOnlySpan<double> values)
        {
            if (order is not null) Assert.Equal(order[_step++], index);
            Array.Fill(_lent, -999);
            return _lent = values.ToArray();
        }
    }
}
