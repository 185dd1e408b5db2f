using System.Text.Json.Nodes;
using ScClust.Numerics.Combining;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Rsec;
using ScClust.Numerics.Trees;
using static ScClust.Numerics.Tests.ReferenceTables;

namespace ScClust.Numerics.Tests.Rsec;

/// <summary>Against clusterExperiment 2.23.4.</summary>
public class RsecReferenceTests
{
    private static readonly JsonNode Sequential = Reference.Load("rsec-sequential");
    private static readonly ClusterInput Points = new(Sequential.At("points").Table());

    private static T Word<T>(JsonNode node, string name) where T : struct => Enum.Parse<T>((string)node[name]!, ignoreCase: true);

    private static ClusterInput Distances(JsonNode square) =>
        new(Distances: DistanceMatrix.From(square.AsArray().Count, (a, b) => square[a]![b]!.Number()));

    private static MainResult Run(ClusterInput input, MainOptions main, double? alpha = null, FunctionOptions? options = null) =>
        MainClustering.Run(input, main, alpha is null ? [] : [alpha.Value], options ?? new(), ClusterFunctions.BuiltIn).Single();

    private static void AssertSameBySize(JsonNode expected, Grouping actual)
    {
        AssertSamePartition(expected.At("labels").Ints(), actual.Labels);
        Assert.Equal(actual.Sizes().OrderDescending(), actual.Sizes());
    }

    [Fact]
    public void Hierarchical01_Matches()
    {
        var reference = Reference.Load("rsec-01").At("hierarchical01");
        Assert.All(reference.Each("cases"), own => AssertSameBySize(own, Run(
            Distances(reference.At("dissimilarity")), new("hierarchical01", MinSize: (int)own["minSize"]!), (double)own["alpha"]!,
            new(Word<Linkage>(own, "linkage"), Word<BranchRule>(own, "evalClusterMethod"))).Clusters));
    }

    [Fact]
    public void Tight_Matches()
    {
        var reference = Reference.Load("rsec-01").At("tight");
        Assert.All(reference.Each("cases"), own => AssertSameBySize(own, Run(
            Distances(reference.At("dissimilarity")), new("tight", MinSize: (int)own["minSize"]!), (double)own["alpha"]!,
            new(MinCore: (int)own["minSizeCore"]!)).Clusters));
    }

    [Fact]
    public void LabelDistanceAndProportionRule_Match()
    {
        var reference = Reference.Load("rsec-make-consensus");
        var clusterings = reference.At("labelMatrix").Clusterings();
        var items = new Items(new(Labels: clusterings));
        var itemOf = items.Expand(Arrays.Sequence(items.Count), -1);
        var distances = DistanceMatrix.From(
            itemOf.Length, (a, b) => itemOf[a] < 0 || itemOf[b] < 0 ? 1 : items.Distances[itemOf[a], itemOf[b]]);
        Reference.AssertClose(reference.At("distance").Doubles(), distances.Values, 1e-12);
        Assert.All(reference.Each("cases"), own =>
        {
            var options = new ProportionOptions(
                (double)own["proportion"]!, (int)own["minSize"]!, (double)own["propUnassigned"]!,
                Word<Unassign>(own, "whenUnassign"));
            AssertSamePartition(
                own.At("labels").Ints(), PartialLabels.Of(ProportionRule.Combine(clusterings, options, 0).Classes));
        });
    }

    [Fact]
    public void SequentialSearch_Matches() => Assert.All(Sequential.Each("seqCluster"), own =>
    {
        var search = new SequentialSearch(Points.Count, new(
            (int)own["k0"]!, (double)own["beta"]!, (double)own["topCan"]!, (int)own["remainN"]!, (int)own["kMin"]!,
            (int)own["kMax"]!));
        while (search.Result is null)
            search.Offer(Run(Points.Subset(search.Remaining), new((string)own["clusterFunction"]!, search.NextK)).Clusters);
        var (clusters, found, stop) = search.Result;
        Assert.Equal(own.At("labels").Ints(), clusters.Labels.Select(label => label < 0 ? -1 : label + 1));
        Assert.Equal(
            own.At("size").Ints().Zip(own.At("kStart").Ints(), own.At("kEnd").Ints()),
            found.Select(one => (one.Size, one.KStart, one.KEnd)));
        Assert.Equal(SequentialStop.TooFewCells, stop);
    });

    [Fact]
    public void MainClustering_Matches() => Assert.All(Sequential.Each("mainClusteringPam"), own => AssertSameBySize(
        own, Run(Points, new("pam", (int)own["k"]!, (int?)own["minSize"] ?? 1, SilCutoff: (double?)own["silCutoff"])).Clusters));

    [Fact]
    public void BestK_HasTheHighestWidth()
    {
        var reference = Sequential.At("findBestK");
        var found = Run(Points, new("pam", FindBestK: true, KRange: reference.At("kRange").Ints()));
        Reference.AssertClose(reference.At("meanWidth").Doubles(), found.Search!.MeanWidths, 1e-9);
        Assert.Equal(((int)reference["bestK"]!, (int)reference["bestK"]!), (found.Search.Best, found.Clusters.Groups));
    }
}
