using System.Text.Json.Nodes;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Conclus;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.QualityControl;
using ScClust.Numerics.Trees;

namespace ScClust.Numerics.Tests.Conclus;

public class ConclusTests
{
    private static readonly JsonNode Expected = Reference.Load("conclus");
    private static readonly Clustering[] Runs = [.. Expected.At("runs").AsArray().Select(run => FromOne(run!).ToClustering())];
    private static readonly Grouping Clusters = FromOne(Expected.At("labels"));

    [Fact]
    public void Dbscan_MatchesTheDbscanPackage()
    {
        var reference = Reference.Load("dbscan");
        var points = new Observations(2, Arrays.Concat(reference.At("points").Rows()));
        Assert.All(reference.At("cases").AsArray(), own =>
        {
            var (scan, least) = (new Dbscan(points, (double)own!["eps"]!), (int)own["minPts"]!);
            Assert.Equal(FromOne(own["labels"]!).Labels, scan.Cluster(least).Labels);
            Assert.Equal(
                own["core"]!.AsArray().Select(core => (bool)core!),
                Enumerable.Range(0, points.Count).Select(point => scan.IsCore(point, least)));
        });
    }

    [Fact]
    public void Dbscan_ReachesExactlyTheRadius() =>
        Assert.Equal([0, 0, 0, -1], new Dbscan(new(2, [-3, -4, 0, 0, 5, 0, 10.001, 0]), 5).Cluster(3).Labels);

    [Fact]
    public void Similarities_AndClusters_MatchConclus()
    {
        Reference.AssertClose(
            Arrays.Concat(Expected.At("cellSimilarity").Rows()),
            [.. RunSimilarity.RowsOf(Runs, Arrays.Sequence(30)).SelectMany(row => row)], 1e-12);
        Assert.Equal(Clusters.Labels, RunSimilarity.Tree(Runs, Linkage.WardD2).Cut((int)Expected["k"]!).Labels);
        Reference.AssertClose(
            Arrays.Concat(Expected.At("clusterSimilarity").Rows()),
            Arrays.Concat(RunSimilarity.OfClusters(Runs, Clusters).Medians), 1e-12);
    }

    [Fact]
    public void Means_CountNoiseAsApart()
    {
        var (cells, members) = (Expected.At("cellSimilarity").Rows(), Clusters.Members());
        Reference.AssertClose(
            [.. cells.Select((row, cell) => members[Clusters.Labels[cell]].Average(other => row[other]))],
            [.. RunSimilarity.ToOwnCluster(Runs, Clusters)], 1e-6);
        var between = new CoClustering([.. Runs.Select(run => new Vote(run))], Clusters.ToClustering());
        Reference.AssertClose(
            [.. from a in members from b in members select (from i in a from j in b where i != j select cells[i][j]).Average()],
            Arrays.Concat(between.BetweenClusters(absentIsApart: true)), 1e-12);
    }

    [Fact]
    public void Medians_AreTakenOverTheColumnsCellsLast()
    {
        // By hand: cells 0 and 1 have the median 0 to {2, 3, 4}, whose medians to {0, 1} are 1/4, 1/4 and 0.
        Clustering Joining(int a, int b) => Grouping.Marking([a, b], 5).ToClustering();
        var medians = RunSimilarity.OfClusters([Joining(0, 2), Joining(1, 3)], new(3, [0, 0, 1, 1, 1])).Medians;
        Assert.Equal((0.25, 0, double.NaN), (medians[0][1], medians[1][0], medians[2][0]));
    }

    [Fact]
    public void Ranking_MatchesConclus()
    {
        var moments = Moments(Expected.At("expression").Rows(), Clusters);
        Assert.All(Expected.At("ranking").AsArray(), own =>
        {
            var cluster = (int)own!["cluster"]! - 1;
            var found = ScoredGenes.Of(moments, cluster, RunSimilarity.OfClusters(Runs, Clusters));
            var order = FromOne(own["geneOrder"]!).Labels;
            void Matches(double[] expected, IEnumerable<double> actual) => Reference.AssertClose(expected, [.. actual], 0, 1e-8);
            Matches(own.At("score").Doubles(), order.Select(gene => found.Scores[gene]));
            Matches(own.At("score").Doubles(), found.Order().Select(gene => found.Scores[gene]));
            Matches(own.At("meanLog10Fdr").Doubles(), order.Select(gene => found.MeanLog10Fdr[gene]));
            Matches(
                Arrays.Concat(own.At("fdrAgainstOthers").Rows()),
                order.SelectMany(gene => found.Fdr.Where(rates => rates is not []).Select(rates => rates[gene])));
            Assert.Equal(own.At("n05").Ints(), order.Select(gene => found.Significant[gene]));
        });
    }

    [Fact]
    public void Ranking_PutsUntestableGenesLast_AndSkipsAPairOfSingleCells()
    {
        var moments = Moments([[1, 1, 1, 1], [0, 0, 3, 4], [5, 0, 1, 0]], new(3, [0, 1, 2, 2]));
        var found = ScoredGenes.Of(moments, 0, new([new double[3], new double[3], new double[3]]));
        Assert.Equal([2, 1, 0], found.Order());
        Assert.Equal([true, false, false], found.Scores.Select(double.IsNaN));
        Assert.All(found.Fdr[1], rate => Assert.Equal(double.NaN, rate));
    }

    [Fact]
    public void Duplicates_GoToTheFirstList_UnlessThatEmptiesOne()
    {
        Assert.Equal([[1, 2], [3]], ScoredGenes.WithoutDuplicates([[1, 2], [2, 3]]));
        Assert.Null(ScoredGenes.WithoutDuplicates([[1, 2], [2, 1]]));
    }

    [Theory]
    [InlineData(2, 3, 2)]
    [InlineData(3, 4, 4)]
    public void Suggestion_RoundsHalfToEven(int first, int second, int expected) =>
        Assert.Equal(expected, RunSimilarity.SuggestedClusters([new(first, []), new(second, [])]));

    [Fact]
    public void Fences_FollowTheQuartiles()
    {
        // By hand: the quartiles are 10 and 14, and then 4 and 20. A fence above the largest value stays there.
        Assert.Equal((4, 20), (QuartileFences.Lower([1, 10, 12, 14, 15]), QuartileFences.Upper([1, 10, 12, 14, 15])));
        Assert.Equal(3, QuartileFences.Lower([2, 4, 12, 20, 30]));
        Assert.Equal(double.NaN, QuartileFences.Upper([0, 0, 0, 0, 9]));
    }

    private static Grouping FromOne(JsonNode labels) => new(labels.Ints().Max(), [.. labels.Ints().Select(label => label - 1)]);

    private static GeneMoments Moments(double[][] genes, Grouping clusters) => GeneMoments.Compute(
        new DenseMatrix(genes.Length, genes[0].Length, Axis.Rows, Arrays.Concat(genes)),
        clusters.Labels, clusters.Groups);
}
