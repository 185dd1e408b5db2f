using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Combining;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Pca;
using ScClust.Numerics.Rsec;
using ScClust.Numerics.Trees;

namespace ScClust.Numerics.Tests.Rsec;

public class RsecTests
{
    private static readonly ClusterFunctions Functions = ClusterFunctions.BuiltIn;
    private static readonly ClusterInput Groups = new(Planted.Cells(120, 8, 3, separation: 8));

    [Theory]
    [InlineData("pam")]
    [InlineData("clara")]
    [InlineData("kmeans")]
    [InlineData("hierarchicalK")]
    [InlineData("spectral")]
    public void EveryFunctionOfK_FindsThePlantedK(string name)
    {
        var found = MainClustering.Run(Groups, new(name, FindBestK: true, KRange: [2, 3, 4]), [], new(Starts: 10), Functions)[0];
        Assert.Equal(1, Planted.Recovery(found.Clusters.Labels, 3));
    }

    [Fact]
    public void Clara_NeverWorsensWithMoreDraws()
    {
        var cells = Planted.Cells(400, 4, 5);
        double[] costs = [.. new[] { 1, 5, 50 }.Select(draws => Clara.Fit(cells, 5, new(0, "clara"), draws).Cost)];
        Assert.Equal(costs.OrderDescending(), costs);
        Assert.InRange(costs[^1] / Pam.Fit(CoordinateDistances.Euclidean(cells), 5).Cost, 0.99, 1.1);
    }

    [Theory]
    [InlineData("hierarchical01", "Complete", "Maximum", "AsDist")]
    [InlineData("hierarchical01", "Complete", "Average", "AsDist")]
    [InlineData("hierarchical01", "Single", "Average", "Dist")]
    [InlineData("tight", "Complete", "Maximum", "AsDist")]
    public void CollapsingTwins_ChangesNothing(string name, string linkage, string rule, string tree)
    {
        var options =
            new FunctionOptions(Enum.Parse<Linkage>(linkage), Enum.Parse<BranchRule>(rule), Enum.Parse<TreeDistance>(tree));
        foreach (var missing in new[] { 0, 0.05 })
        {
            var labels = Planted.Ensemble(300, 4, 10, wrong: 0.15, missing);
            var rates = ConsensusMatrix.Tile(labels, Arrays.Sequence(300), Arrays.Sequence(300));
            IEnumerable<int[]> Run(ClusterInput input) =>
                MainClustering.Run(input, new(name), [0.1, 0.3], options, Functions).Select(found => found.Clusters.Labels);
            Assert.True(LabelPatterns.Of(labels).Count < 280);
            Assert.Equal(Run(new(Distances: DistanceMatrix.From(300, (a, b) => 1 - rates[a][b]))), Run(new(Labels: labels)));
        }
    }

    [Theory]
    [InlineData("hierarchical01", 1)]
    [InlineData("tight", 2)]
    public void FullAgreement_IsKept(string name, int groups) => Assert.Equal(
        Enumerable.Range(0, 12).Select(cell => cell % groups),
        MainClustering.Run(new(Labels: Planted.Ensemble(12, groups, 3, 0, 0)), new(name), [0.1], new(),
            Functions)[0].Clusters.Labels);

    [Fact]
    public void OrderByBest_PutsTheTightClusterFirst()
    {
        // By hand: three cells 0.1 apart, and far from them two that are 0.01 apart.
        double[] line = [0, 0.1, 0.2, 0.9, 0.91];
        var input = new ClusterInput(Distances: DistanceMatrix.From(5, (a, b) => line[b] - line[a]));
        Assert.Equal(
            [1, 1, 1, 0, 0],
            MainClustering.Run(input, new("pam", 2, Order: ClusterOrder.Best), [], new(), Functions)[0].Clusters.Labels);
        Assert.Equal(
            [1, 1, 1, 0, 0], MainClustering.Run(input, new("hierarchical01", Order: ClusterOrder.Best), [0.3], new(),
                Functions)[0].Clusters.Labels);
    }

    [Fact]
    public void Subsampling_LabelsTheCellsThatWereAskedFor()
    {
        bool[] Labelled(Classify classify) =>
            [.. Subsampling.Run(Groups, new("pam", 3, Classify: classify), [4], new(), Functions)[0]
            .Labels.Select(label => label != Clustering.Absent)];
        Assert.DoesNotContain(false, Labelled(Classify.All));
        Assert.Equal(84, Labelled(Classify.InSample).Count(drawn => drawn));
        Assert.Equal(Labelled(Classify.InSample).Select(drawn => !drawn), Labelled(Classify.OutOfSample));
        Assert.Equal(2, new SubsampleOptions("pam", 2, Share: 0.5).Drawn(5));
    }

    [Fact]
    public void SequentialSearch_StopsCleanly()
    {
        static SequentialResult Stop(SequentialOptions options, Func<int, int, int> label)
        {
            var search = new SequentialSearch(60, options);
            while (search.Result is null)
                search.Offer(Grouping.BySize([.. search.Remaining.Select(cell => label(cell, search.NextK))]));
            return search.Result;
        }
        Assert.Equal(SequentialStop.PastKMax, Stop(new(2, KMax: 5), (cell, k) => cell % k).Stop);
        Assert.Equal(SequentialStop.NoCandidates, Stop(new(2), (_, _) => -1).Stop);
        var (_, found, stop) = Stop(new(4, RemainN: 1), (cell, _) => cell / 58);
        Assert.Equal((new FoundCluster(58, 4, 5, 1), SequentialStop.KTooLarge), (found.Single(), stop));
    }

    [Fact]
    public void ProportionRule_ExtendsASample()
    {
        var found = ProportionRule.Combine(Planted.Ensemble(600, 3, 20, wrong: 0.05, missing: 0.05), new(), 0, maxPatterns: 100);
        Assert.InRange(found.Sampled, 100, 300);
        Assert.Equal(1, Planted.Recovery(found.Classes, 3));
        Assert.InRange(found.Classes.Labels.Count(label => label == Clustering.Absent), 0, 20);
    }

    [Fact]
    public void Grid_KeepsOneOfRowsThatWouldDoTheSame()
    {
        // By hand: pam makes 2 k x (plain + 2 betas); tight makes 2 alphas, and cannot search without subsamples.
        var options = new GridOptions(
            new(""), ["pam", "tight"], [3, 4], [0.1, 0.2], [0.8, 0.9], [false, true], [false], [ReduceMethod.Var], [5, 6],
            [500, 600], [1],
            [false], [false], [0, 0.5], []);
        var grid = Grid.Of(options, InputKind.Features, genes: 100, cells: 50, Functions);
        Assert.Equal(8, grid.Rows.Length);
        Assert.Equal(
            ["cluster_function=pam,k=3,sequential=false", "cluster_function=tight,alpha=0.1,sequential=false"],
            grid.Names()[..2]);
        Assert.All(grid.Rows, row => Assert.Equal(new(ReduceMethod.None), row.Reduction));
        Assert.Contains("tight does not take", grid.Dropped.Single());
    }

    [Theory]
    [InlineData("Var", 13.3)]
    [InlineData("Mean", 3.4)]
    [InlineData("Abscv", 3.646916505762094 / 3.4)]
    [InlineData("Median", 2)]
    [InlineData("Mad", 2.9652)]
    [InlineData("Iqr", 4)]
    public void Filters_FollowTheirDefinitions(string method, double expected)
    {
        // By hand, for 0, 1, 2, 5, 9; the second gene is twice that, and the third constant.
        var values = new DenseMatrix(3, 5, Axis.Rows, [5, 0, 9, 1, 2, 10, 0, 18, 2, 4, 1, 1, 1, 1, 1]).ToCompressed(Axis.Rows);
        var filter = new Reduction(Enum.Parse<ReduceMethod>(method), 0.4);
        var scores = filter.Scores(GeneRows.Of(values));
        Assert.Equal(expected, scores[0], 1e-12);
        Assert.Equal([0, 1], filter.Keep(scores));
    }

    [Fact]
    public void Components_StopAtTheShareOfVariance()
    {
        var cells = Planted.Cells(200, 70, 1);
        var values = new DenseMatrix(70, 200, Axis.Columns, cells.Values);
        ScaledCells[] pieces =
            [ScaledCells.From(values, new double[70], [.. Enumerable.Repeat(1.0, 70)], new(Cap: double.PositiveInfinity))];
        var (model, kept) =
            (PrincipalComponents.Fit(pieces, new(70)), new Reduction(ReduceMethod.Pca, 0.95).Components(pieces).Dimensions);
        Assert.InRange(0.95 * model.TotalVariance, model.Variances[..(kept - 1)].Sum(), model.Variances[..kept].Sum());
    }

    [Theory]
    [InlineData("pam", false, 20_001, 100, "--sample 20000")]
    [InlineData("kmeans", true, 20_001, 100, "The silhouette needs all pairs")]
    [InlineData("spectral", false, 10_001, 100, "--sample 10000")]
    [InlineData("pam", false, 20_000, 1, "Raise --memory")]
    public void Limits_RefuseWithTheWayOut(string name, bool widths, int cells, long gigabytes, string phrase)
    {
        var recipe = new Setting(name) { K = 3, RemoveSil = widths }.Plan(InputKind.Features, Functions);
        long Require(int count) => RecipeLimits.Require(recipe, count, 50, new(), Functions, gigabytes << 30);
        Assert.Contains(phrase, Assert.Throws<UnsuitableDataException>(() => Require(cells)).Message);
        Assert.InRange(Require(1000), DistanceMatrix.Bytes(1000), 1 << 25);
    }

    [Fact]
    public void Merge_NeedsEveryNodeBeneath()
    {
        var tree = new Dendrogram([0, 2, 0], [1, 3, 2], [1, 2, 3]);
        Assert.Equal([0, 0, 1, 2], ClusterMerging.Merge(tree, [0.01, double.NaN, 0], 0.05).OfClusters.Labels);
        Assert.Equal([false, true, false], ClusterMerging.Merge(tree, [0.049999, 0.04999, 0], 0.05).Merged);
    }
}
