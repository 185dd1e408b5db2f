using CsCheck;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Tests.Matrices;

public class PackedColumnsTests
{
    [Theory]
    [InlineData(255, 1)]
    [InlineData(256, 2)]
    [InlineData(65535, 2)]
    [InlineData(65536, 4)]
    [InlineData(-1, 4)]
    [InlineData(0.5, 4)]
    [InlineData(4294967296, 4)]
    [InlineData(double.PositiveInfinity, 4)]
    [InlineData(16777217, 8)]
    [InlineData(0.1, 8)]
    [InlineData(double.NaN, 8)]
    public void Pack_TakesTheNarrowestTypeThatHoldsEveryValue(double odd, int bytes) =>
        // By hand, from the types' ranges. The odd value falls in vector bodies and in tails.
        Gen.Byte.Array[1, 150].Select(Gen.Int[0, 1000]).Sample((small, place) =>
        {
            double[] values = [.. small.Select(value => (double)value)];
            values[place % values.Length] = odd;
            var rows = Arrays.Sequence(values.Length);
            var packed = PackedColumns.Pack(150, [0, values.Length], rows, values);

            Assert.Equal(bytes * values.Length, packed.ByteValues.Length + 2 * packed.UInt16Values.Length
                + 4 * packed.SingleValues.Length + 8 * packed.DoubleValues.Length);
            var column = packed.AsMatrix().Read(Axis.Columns).Sparse(0);
            Assert.Equal(rows, column.Indices.ToArray());
            Assert.Equal(values, column.Values.ToArray());
        });

    [Theory]
    [InlineData(65536, 0)]
    [InlineData(65537, 40)]
    public void Pack_WidensRowIndicesOnlyBeyond16Bits(int rows, int wide)
    {
        int[] indices = [.. Enumerable.Range(rows - 40, 40)];
        var packed = PackedColumns.Pack(rows, [0, 0, 40], indices, new double[40]);
        Assert.Equal(wide, packed.Int32Rows.Length);
        Assert.Equal(indices, packed.AsMatrix().Read(Axis.Columns).Sparse(1).Indices.ToArray());
    }

    [Theory]
    [InlineData(new[] { 0, 2 }, new[] { 1, 1 }, "must ascend")]
    [InlineData(new[] { 0, 2 }, new[] { 1, 3 }, "at most 2")]
    [InlineData(new[] { 0, 2 }, new[] { -1, 0 }, "from 0")]
    [InlineData(new[] { 0, 1 }, new[] { 0, 1 }, "number of entries")]
    [InlineData(new[] { 0, 3, 2 }, new[] { 0, 1 }, "out of order")]
    [InlineData(new[] { 0, 2 }, new[] { 0 }, "1 indices for 2 values")]
    public void Pack_RefusesMalformedColumns(int[] offsets, int[] rows, string cause) =>
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => PackedColumns.Pack(3, offsets, rows, [1, 2])).Message);

    [Theory]
    [InlineData(Axis.Rows)]
    [InlineData(Axis.Columns)]
    public void SmallCounts_HasTheTotalsThatItsFileStates(Axis axis)
    {
        var reader = SmallCounts.Matrix.Read(axis);
        Assert.Equal(30495, SmallCounts.Packed.NonZeros);
        Assert.Equal(122260, Enumerable.Range(0, SmallCounts.Matrix.Count(axis)).Sum(i => reader.Dense(i).ToArray().Sum()));
    }
}
