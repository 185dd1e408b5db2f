using ScClust.Numerics.Integration.Mixing;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Tests.Integration;

public class MixingTests
{
    [Fact]
    public void Fit_TakesOffAShiftThatDiffersByType_AndLeavesAPrivateTypeWhereItIs()
    {
        // Type t lies 10 along axis t, and in batch 1 also 3 along axis t + 4. Type 3 is in batch 0 alone.
        var random = new SeededRandom(0, "cells");
        int[] types = [.. Enumerable.Range(0, 1400).Select(cell => cell % 7 % 4)],
            batches = [.. Enumerable.Range(0, 1400).Select(cell => cell % 7 / 4)];
        var cells = new Points(8, [.. types.Zip(batches).SelectMany(cell => Enumerable.Range(0, 8).Select(axis =>
            (float)(random.NextNormal() + (axis == cell.First ? 10 : axis == cell.First + 4 ? 3 * cell.Second : 0))))]);

        // Fitted to half of the cells, and judged on the others.
        var moved = MixingFit.Fit(cells.Subset(Arrays.Sequence(700)), batches[..700], 2, new(), seed: 0).Apply(cells, batches);

        double[] Centre(Points points, int type, int batch) =>
            points.Mean([.. Enumerable.Range(700, 700).Where(cell => (types[cell], batches[cell]) == (type, batch))]);
        Assert.All(Enumerable.Range(0, 3),
            type => Assert.InRange(Rows.SquaredDistance(Centre(moved, type, 0), Centre(moved, type, 1)), 0, 1));
        Assert.InRange(Rows.SquaredDistance(Centre(cells, 3, 0), Centre(moved, 3, 0)), 0, 1);
    }
}
