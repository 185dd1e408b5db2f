using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Tests.Matrices;

public class MatrixTests
{
    private static readonly Matrix Sparse = Table.Random(3, 2).Packed();

    [Fact]
    public void ElementwiseView_IsSparseOnlyIfZeroMapsToZero()
    {
        Assert.True(Sparse.Map(Math.Sqrt).IsSparse);
        Assert.True(Sparse.Combine(Axis.Columns, [2, 3], (x, y) => x / y).IsSparse);
        Assert.True(Sparse.Combine(Sparse, (x, y) => x + y).IsSparse);
        Assert.False(Sparse.Combine(1, (x, y) => x + y).IsSparse);
        Assert.False(Sparse.Combine(Axis.Columns, [2, 0], (x, y) => x / y).IsSparse);
        Assert.False(Sparse.Combine(Sparse, (x, y) => x / y).IsSparse);
        Assert.False(Sparse.ToDense(Axis.Rows).Map(Math.Sqrt).IsSparse);
    }

    [Fact]
    public void Bind_TakesTheTraitsOfMostOfItsElements()
    {
        var dense = Table.Random(3, 3).Dense(Axis.Rows);
        var mostlyDense = new[] { Sparse, dense }.Bind(Axis.Columns);
        var mostlySparse = new[] { Sparse, dense, Sparse }.Bind(Axis.Columns);
        Assert.Equal((false, Axis.Rows), (mostlyDense.IsSparse, mostlyDense.PreferredAxis));
        Assert.Equal((true, Axis.Columns), (mostlySparse.IsSparse, mostlySparse.PreferredAxis));
    }

    [Fact]
    public void BadArguments_AreRefusedWithTheCause()
    {
        Refused("outside the matrix's 3 rows", () => Sparse.Subset(Axis.Rows, [3]));
        Refused("outside the matrix's 2 columns", () => Sparse.Read(Axis.Columns, order: [-1]));
        Refused("beyond the length of 3", () => Sparse.Read(Axis.Columns, Extent.Block(2, 2)));
        Refused("without repeats", () => Extent.Of([1, 1]));
        Refused("same number of rows", () => new[] { Sparse, Sparse.Transpose() }.Bind(Axis.Columns));
        Refused("shapes differ", () => Sparse.Combine(Sparse.Transpose(), Math.Max));
        Refused("1 operands for 3 rows", () => Sparse.Combine(Axis.Rows, [1], Math.Max));
        Refused("do not fill", () => new DenseMatrix(2, 2, Axis.Rows, [1]));
        Refused("one offset more", () => new CompressedMatrix<int, double>(2, 2, Axis.Rows, [0, 0], [], []));
        Refused("without repeats", () => MatrixConversions.FromTriplets(2, 2, Axis.Rows, [1, 1], [0, 0], [1, 2]));
        Refused("lies outside", () => MatrixConversions.FromTriplets(2, 2, Axis.Rows, [2], [0], [1]));
        Refused("lies outside", () => MatrixConversions.FromTriplets(0, 2, Axis.Rows, [0], [0], [1]));
    }

    [Theory]
    [InlineData(0, false, new[] { 0, 1, 2, 3 }, new[] { 0, 1 })]
    [InlineData(200, false, new[] { 0, 2, 0, 4, 0, 2 }, new[] { 0, 1, 2, 1 })]
    [InlineData(200, false, new[] { 0, 2, 4, 0, 2, 4 }, new[] { 0, 1, 2, 0, 1, 2 })]
    [InlineData(200, true, new[] { 0, 2, 4, 0, 2, 4 }, new[] { 0, 1, 2, 1 })]
    [InlineData(300, false, new[] { 0, 2, 4, 0, 2, 4 }, new[] { 0, 1, 2 })]
    public void ChunkedMatrix_LoadsOnlyWhatItsCacheLacks(long budget, bool announce, int[] columns, int[] expected)
    {
        // By hand, for three chunks of two columns and 100 bytes: one slab is always kept; the least recently used goes
        // first, or with an announced order the one that is needed last.
        List<int> loads = [];
        var reader = Chunks(loads, budget).Read(Axis.Columns, order: announce ? columns : null);
        foreach (var column in columns) reader.Sparse(column);
        Assert.Equal(expected, loads);
    }

    [Fact]
    public void ChunkedMatrix_LoadsOnlyChunksWithinTheExtent()
    {
        List<int> loads = [];
        Chunks(loads, 0).Read(Axis.Rows, Extent.Of([1, 5])).Dense(0);
        Assert.Equal([0, 2], loads);
    }

    [Fact]
    public void ChunkedMatrix_SurvivesAReadOutOfTheAnnouncedOrder() =>
        Assert.Equal(Sparse.Read(Axis.Columns).Dense(1), Chunks([], 0).Read(Axis.Columns, order: [0]).Dense(5));

    [Fact]
    public void ChunkedMatrix_RefusesAChunkOfTheWrongShape()
    {
        var reader = new ChunkedMatrix([3], [5], (_, _) => new(Sparse, 0), new()).Read(Axis.Columns);
        Assert.Contains("grid says 3 by 5", Assert.Throws<InvalidOperationException>(() => { reader.Dense(0); }).Message);
    }

    private static ChunkedMatrix Chunks(List<int> loads, long budget) => new([3], [2, 2, 2], (_, column) =>
    {
        loads.Add(column);
        return new(Sparse, Bytes: 100);
    }, new(budget));

    private static void Refused(string cause, Func<object> call) =>
        Assert.Contains(cause, Assert.Throws<ArgumentException>(call).Message);
}
