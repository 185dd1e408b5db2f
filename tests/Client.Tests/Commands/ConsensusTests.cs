using ScClust.Numerics;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Distances;

namespace ScClust.Client.Tests.Commands;

public class ConsensusTests
{
    private static Task<Reply> RunAsync(string[] input, string options) =>
        Scclust.RunAsync(["cluster", "consensus", .. input, .. options.Split(' ')]);

    [Fact]
    public async Task AllAlgorithms_RecoverPlantedGroups()
    {
        using var blobs = new Blobs(cells: 60);
        (await RunAsync(blobs.Features, "--k 3 --replicates 3 --rlen 20")).Succeeded();
        Assert.Equal(1, blobs.Accuracy());
        Assert.Equal(13 + 1, Samples.Column(blobs.Out, "pac.tsv", "algorithm").Length);
        Assert.Equal(13 * 60, Samples.Column(blobs.Out, "replicates.tsv", "R3").Length);
    }

    [Theory]
    [InlineData(3, "k = 3 stands out")]
    [InlineData(1, "No structure")]
    public async Task RecommendedK_IsThePlantedOne(int groups, string reason)
    {
        using var blobs = new Blobs(groups: groups);
        Assert.Contains(reason, (await RunAsync(blobs.Features, "--algorithms pam --k 2..5 --replicates 12")).Succeeded().Out);
        Assert.Equal(1, blobs.Accuracy());
    }

    [Fact]
    public async Task MatrixAndItems_FollowFromTheLabelArray()
    {
        using var blobs = new Blobs(cells: 30);
        (await RunAsync(blobs.Distances(), "--algorithms pam --k 5 --replicates 8 --matrix 5")).Succeeded();
        var labels =
            Enumerable.Range(1, 8).Select(replicate => Samples.Numbers(blobs.Out, "replicates.tsv", $"R{replicate}")).ToList();
        double Consensus(int a, int b) =>
            (double)labels.Count(own => own[a] == own[b]) / Math.Max(1, labels.Count(own => own[a] + own[b] > 0));
        var (classes, items) =
            (Samples.Numbers(blobs.Out, "cells.tsv", "cluster"), Samples.Numbers(blobs.Out, "item_consensus.tsv", "with_1"));
        for (var cell = 0; cell < 30; cell++)
        {
            Assert.All(Samples.Numbers(blobs.Out, "consensus_k5.tsv", $"c{cell}"),
                (value, other) => Assert.Equal(Consensus(cell, other), value, 1e-4));
            Assert.Equal(Enumerable.Range(0, 30).Where(other => other != cell && classes[other] == 1)
                .Average(other => Consensus(cell, other)), items[cell], 1e-4);
        }
    }

    [Fact]
    public async Task Sample_LiftsALimitAndLabelsEveryCell()
    {
        using var blobs = new Blobs(cells: 2600);
        (await RunAsync(blobs.Features, "--algorithms ap")).Refused("'ap'", "2,000", "--sample");
        (await RunAsync(blobs.Features, "--algorithms ap --k 3 --replicates 2 --p-item 1 --sample 70")).Succeeded();
        Assert.InRange(Samples.Numbers(blobs.Out, "cells.tsv", "sampled").Sum(), 50, 70);
        Assert.DoesNotContain("NA", Samples.Column(blobs.Out, "cells.tsv", "cluster"));
        Assert.Equal(1, blobs.Accuracy());
    }

    [Fact]
    public async Task BadOptionsAndDistances_AreRefused()
    {
        using var blobs = new Blobs(cells: 30);
        (await RunAsync(blobs.Features, "--algorithms kmeens")).Refused("'kmeens'", "km, ap");
        (await RunAsync(blobs.Features, "--algorithms km --k 2..24")).Refused("24 cells of a subsample");
        (await RunAsync(blobs.Features, "--min-var 0")).Refused("--prep-data");
        (await RunAsync(blobs.Features, "--matrix 9")).Refused("--matrix", "2..4");
        (await RunAsync(blobs.Distances(), "--algorithms km")).Refused("needs features");
        (await RunAsync(blobs.Distances((from, to) => (from, to) == (4, 2) ? 1 : 0), "--algorithms hc")).Refused(
            "'c4' to 'c2'", "the other way");
    }

    [Fact]
    public async Task OwnProgram_RunsAJobWithItsClustererAndDistance()
    {
        // Measured on the first feature alone, the two far cells part group 0 from the rest.
        using var blobs = new Blobs();
        var program = new ScClustProgram().Add(new TwoPoles()).Add(new FirstFeature());
        Assert.Equal(0, await program.RunAsync(
            ["cluster", "consensus", .. blobs.Features, "--algorithms", "poles", "--distance", "first", "--k", "2",
                "--replicates", "9"]));
        Assert.Equal(["poles-first"], Samples.Column(blobs.Out, "pac.tsv", "algorithm"));
        Assert.Equal(
            blobs.Rows.Select((_, cell) => cell % 3 == 0 ? "2" : "1"), Samples.Column(blobs.Out, "cells.tsv", "cluster"));
        Assert.Equal(0, await program.RunAsync(
            ["cluster", "single", .. blobs.Features, "--cluster-function", "poles", "--dist-function", "first", "--k", "2"]));
        Assert.Equal(
            Enumerable.Range(0, 90).Select(cell => cell % 3 == 0 ? 2.0 : 1), Samples.Numbers(blobs.Out, "cells.tsv", "cluster"));
        Assert.Throws<ArgumentException>(() => program.Add(new TwoPoles()));
    }

    private sealed class FirstFeature : IDistance
    {
        public string Name => "first";

        public DistanceMatrix Between(Observations cells) =>
            DistanceMatrix.From(cells.Count, (a, b) => Math.Abs(cells[a][0] - cells[b][0]));
    }

    private sealed class TwoPoles : IClusterer
    {
        public string Name => "poles";

        public bool UsesDistances => true;

        public IReadOnlyList<int[]?> Cluster(Subsample subsample, IReadOnlyList<int> ks)
        {
            var (cells, distances) = (Enumerable.Range(0, subsample.Count), subsample.Distances);
            var far = cells.MaxBy(cell => distances[0, cell]);
            return [[.. cells.Select(cell => distances[cell, 0] < distances[cell, far] ? 0 : 1)]];
        }
    }
}
