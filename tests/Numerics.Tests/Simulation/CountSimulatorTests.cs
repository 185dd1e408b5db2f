using ScClust.Numerics.Matrices;
using ScClust.Numerics.Sampling;
using ScClust.Numerics.Simulation;

namespace ScClust.Numerics.Tests.Simulation;

/// <summary>Expected values come from the model's definition.</summary>
public class CountSimulatorTests
{
    private static readonly CountSimulator Simulator = new(new(Cells: 2000, Genes: 1000, Types: 6, Depth: 1500, Seed: 1));
    private static readonly double[][] Counts = Dense(Simulator.Counts(0, 2000));

    private static double[][] Dense(PackedColumns counts)
    {
        var reader = counts.AsMatrix().Read(Axis.Columns);
        return [.. Enumerable.Range(0, counts.Columns).Select(cell => reader.Dense(cell).ToArray())];
    }

    private static double[][] Where(Func<SimulatedCell, bool> test) => [.. Counts.Where((_, cell) => test(Simulator.Cell(cell)))];

    private static double[] Means(int type)
    {
        var cells = Where(cell => cell.Type == type);
        return [.. Enumerable.Range(0, 1000).Select(gene => cells.Average(cell => cell[gene]))];
    }

    [Fact]
    public void Draw_HasTheMomentsAndZerosOfANegativeBinomial()
    {
        const int Cells = 40_000;
        double[] means = [0.5, 4, 40, 155.5];
        var profile = new ExpressionProfile(0, means);
        var random = new SeededRandom(0, "moments");
        var cells = Enumerable.Range(0, Cells).Select(_ => new int[4]).ToArray();
        foreach (var cell in cells) profile.Draw(200, random, cell, new ulong[1]);

        foreach (var (gene, mean) in means.Index())
        {
            // Within about four standard errors.
            var variance = mean + ExpressionProfile.Dispersion * mean * mean;
            var zeros = Math.Pow(1 + ExpressionProfile.Dispersion * mean, -1 / ExpressionProfile.Dispersion);
            Assert.Equal(mean, cells.Average(cell => cell[gene]), 4 * Math.Sqrt(variance / Cells));
            Assert.Equal(variance, cells.Average(cell => Math.Pow(cell[gene] - mean, 2)), 0.045 * variance);
            Assert.Equal(zeros, cells.Average(cell => cell[gene] == 0 ? 1 : 0), 4 * Math.Sqrt(zeros / Cells));
        }
    }

    [Fact]
    public void Counts_DependOnTheSeedAndNotOnChunkBorders()
    {
        Assert.Equal(Counts[700..703], Dense(Simulator.Counts(700, 3)));
        Assert.NotEqual(Counts[0], Dense(new CountSimulator(Simulator.Options with { Seed = 2 }).Counts(0, 1))[0]);
    }

    [Fact]
    public void Types_HaveUnequalSizesAndMarkersOfTheirOwn()
    {
        Assert.InRange((double)Where(cell => cell.Type == 0).Length / Where(cell => cell.Type == 5).Length, 2.5, 4.9);
        var means = Enumerable.Range(0, 6).Select(Means).ToArray();
        foreach (var (type, markers) in Simulator.Markers.Index())
        {
            var others = means.Where((_, other) => other != type);
            Assert.All(markers, gene => Assert.True(means[type][gene] > 4 * others.Max(other => other[gene])));
        }
    }

    [Fact]
    public void Types_ResembleTheirFamily()
    {
        Assert.Equal([0, 1, 0, 1, 0, 1], Enumerable.Range(0, 6).Select(Simulator.FamilyOf));
        Assert.True(Distance(0, 2) < Distance(0, 1));
        Assert.True(Distance(1, 3) < Distance(2, 3));

        static double Distance(int a, int b) => Means(a).Zip(Means(b), (x, y) => Math.Pow(Math.Log((1 + x) / (1 + y)), 2)).Sum();
    }

    [Fact]
    public void DamagedCells_AreFewShallowAndMitochondrial()
    {
        var first = Array.FindIndex(Simulator.GeneSymbols, symbol => symbol.StartsWith("MT-", StringComparison.Ordinal));
        double[][] damaged = Where(cell => cell.Damaged), sound = Where(cell => !cell.Damaged);
        Assert.InRange(damaged.Length, 35, 85);
        Assert.InRange(sound.Select(cell => cell.Sum()).Order().ElementAt(sound.Length / 2), 1420, 1580);
        Assert.InRange(damaged.Average(cell => cell.Sum()), 240, 400);
        Assert.InRange(sound.Average(cell => cell[first..].Sum() / cell.Sum()), 0.037, 0.045);
        Assert.InRange(damaged.Average(cell => cell[first..].Sum() / cell.Sum()), 0.36, 0.48);
    }
}
