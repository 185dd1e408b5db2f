using CsCheck;
using ScClust.Numerics.Combining;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Tests.Combining;

public class CombiningTests
{
    public static TheoryData<string> Methods => ["majority", "kmodes", "cspa", "cts", "srs", "asrs"];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Combine_BeatsEveryMember_AndLeavesAnUnseenCellOut(string method)
    {
        var clusterings = Planted.Ensemble(400, 5, 20, wrong: 0.25, missing: 0.2);
        foreach (var clustering in clusterings) clustering.Labels[7] = Clustering.Absent;
        var (classes, confidence, _) = Combine(method, clusterings, 5);
        Assert.All(clusterings, clustering => Assert.InRange(Planted.Recovery(clustering, 5), 0, 0.7));
        Assert.InRange(Planted.Recovery(classes, 5), 0.99, 1);
        Assert.Equal([7], Enumerable.Range(0, 400).Where(cell => classes.Labels[cell] == Clustering.Absent));
        Assert.Equal([7], Enumerable.Range(0, 400).Where(cell => confidence[cell] is not (> 0 and <= 1)));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Combine_InventsNoClasses(string method)
    {
        var unanimous = Combine(method, Planted.Ensemble(30, 2, 3, 0, 0), 4);
        Assert.Equal((2, 1, 1), (unanimous.Classes.Clusters, Planted.Recovery(unanimous.Classes, 2), unanimous.Confidence.Min()));
        Assert.Equal(0, Combine(method, Columns([-1, -1, -1]), 2).Classes.Clusters);
    }

    [Fact]
    public void MajorityVote_RenamesBeforeItCounts()
    {
        // By hand: the second column is the first renamed, but for cell 2; the third sides with it there and abstains on cell 0.
        var result = MajorityVote.Combine(Columns([0, 0, 0, 1, 1], [1, 1, 0, 0, 0], [-1, 5, 7, 7, 7]));
        Assert.Equal([0, 0, 1, 1, 1], result.Classes.Labels);
        Assert.Equal([1, 1, 2f / 3, 1, 1], result.Confidence);
    }

    [Fact]
    public void Assignment_IsAsGoodAsTryingEveryOne() => Gen.Int[0, 9].Array[5].Array[1, 5].Sample(gains =>
    {
        int Best(int row, int[] free) =>
            row == gains.Length ? 0 : free.Max(column => gains[row][column] + Best(row + 1, [.. free.Except([column])]));
        var chosen = Assignment.Best(gains.Length, 5, row => gains[row]);
        Assert.Distinct(chosen);
        Assert.Equal(Best(0, [0, 1, 2, 3, 4]), chosen.Select((column, row) => gains[row][column]).Sum());
    });

    [Fact]
    public void LinkSimilarities_MatchAHandCalculation()
    {
        // Clusters a = {0, 1}, b = {2}, c = {3}; x = {0}, y = {1, 2, 3}. Jaccard: ax 1/2, ay 1/4, by 1/3, cy 1/3.
        var patterns = LabelPatterns.Of(Columns([0, 0, 1, 2], [0, 1, 1, 1]));
        // Triples: ab, ac and xy 1/4, bc 1/3; so the links are 0.6 and 0.8.
        Reference.AssertClose([0.8, 1, 0.8, 0.8], LinkEnsemble.Similarities(patterns, new())[1].ToArray(), 1e-12);
        Reference.AssertClose([0.6, 0.8, 1, 0.9], LinkEnsemble.Similarities(patterns, new())[2].ToArray(), 1e-12);
        // Products over degrees: ab, ac and xy 1/24, bc 1/9; so the links are 0.3 and 0.8, averaged over four pairs.
        Reference.AssertClose(
            [0.15, 0.325, 0.5, 0.45], LinkEnsemble.Similarities(patterns, new(LinkSimilarity.Asrs))[2].ToArray(), 1e-12);
    }

    [Fact]
    public void SimRank_EqualsTenRoundsOnTheWholeGraph()
    {
        // Nodes 0 to 13 are cells, and the rest the three clusters of each of three clusterings.
        var clusterings = Planted.Ensemble(14, 3, 3, 0.3, 0.1);
        bool Holds(int cluster, int cell) =>
            cell < 14 && cluster >= 14 && clusterings[(cluster - 14) / 3].Labels[cell] == (cluster - 14) % 3;
        var nodes = Arrays.Sequence(23);
        var links = Array.ConvertAll(nodes, a => Array.FindAll(nodes, b => Holds(a, b) || Holds(b, a)));
        var rank = Array.ConvertAll(nodes, a => Array.ConvertAll(nodes, b => a == b ? 1.0 : 0));
        for (var round = 0; round < 10; round++)
            rank = Array.ConvertAll(nodes, a => Array.ConvertAll(nodes, b =>
                a == b ? 1 : 0.8 * links[a].SelectMany(x => links[b].Select(y => rank[x][y])).DefaultIfEmpty().Average()));

        var patterns = LabelPatterns.Of(clusterings);
        var found = LinkEnsemble.Similarities(patterns, new(LinkSimilarity.Srs));
        for (var a = 1; a < 14; a++)
            Reference.AssertClose(
                rank[a][..a], Arrays.Gather<double>(found[patterns.PatternOf[a]], patterns.PatternOf.AsSpan(0, a)), 1e-12);
    }

    private static Clustering[] Columns(params int[][] columns) =>
        [.. columns.Select(column => PartialLabels.ToClustering(column))];

    private static ConsensusLabels Combine(string method, Clustering[] clusterings, int k) => method switch
    {
        "majority" => MajorityVote.Combine(clusterings),
        "kmodes" => KModes.Combine(clusterings, k, 0),
        "cspa" => ConsensusClasses.ByRows(clusterings, k, 0),
        _ => LinkEnsemble.Combine(clusterings, k, new(Enum.Parse<LinkSimilarity>(method, ignoreCase: true)), 0),
    };
}
