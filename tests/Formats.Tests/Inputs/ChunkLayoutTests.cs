using ScClust.Formats.Inputs;

namespace ScClust.Formats.Tests.Inputs;

public class ChunkLayoutTests
{
    // By hand: the largest power of two up to an eighth of the cells, kept within 256 and 8192.
    [Theory]
    [InlineData(1, 256, 1, 1)]
    [InlineData(4095, 256, 16, 255)]
    [InlineData(4096, 512, 8, 512)]
    [InlineData(100_000, 8192, 13, 1696)]
    [InlineData(100_000_000, 8192, 12_208, 256)]
    public void Layout_FollowsTheNumberOfCells(int cells, int perChunk, int chunks, int last)
    {
        var layout = new ChunkLayout(cells);
        Assert.Equal((perChunk, chunks, last), (layout.CellsPerChunk, layout.Count, layout.Length(chunks - 1)));
    }
}
