using System.Text.Json.Nodes;
using ScClust.Numerics.Combining;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Tests.Combining;

public class SafeAndSameTests
{
    private static readonly CombiningOptions Usual = new(null, new(), 0) { Cut = CspaCut.Graph };

    private static double Agreement(int[] expected, Clustering actual) =>
        new Contingency(PartialLabels.ToClustering(expected), actual).AdjustedRandIndex();

    /// <summary>Types of 80%, 15%, 4% and 1%.</summary>
    private static int[] Types(int cells) =>
        [.. Enumerable.Range(0, cells).Select(cell => (cell % 100) switch { < 80 => 0, < 95 => 1, < 99 => 2, _ => 3 })];

    private static Clustering[] Noisy(int[] types, int members, double wrong)
    {
        var random = new SeededRandom(0, "members");
        return [.. Enumerable.Range(0, members).Select(_ => PartialLabels.ToClustering(
            Array.ConvertAll(types, type => random.NextDouble() < wrong ? random.Next(5) - 1 : type)))];
    }

    [Fact]
    public void Anmi_MatchesSafe()
    {
        var reference = Reference.Load("anmi");
        Clustering[] members = [.. reference.Each("members").Select(member => PartialLabels.ToClustering(member.Ints()))];
        var cells = LabelPatterns.Of(members);
        cells = cells.Subset(cells.PatternOf);
        Assert.All(reference.Each("cases"), own =>
        {
            var labels = own.At("labels").FromZero();
            Reference.AssertClose(
                own.At("nmi").Doubles(), [.. MutualInformation.Normalised(cells, labels).Select(one => one.Value)], 1e-10);
            Assert.Equal(own.At("anmi").Number(), MutualInformation.Average(cells, labels), 1e-10);
        });
    }

    [Fact]
    public void Anmi_WeighsAMemberByTheCellsThatItLabels()
    {
        // By hand: the first member agrees on its 4 cells, and the second has one cluster of 6.
        var members =
            LabelPatterns.Of([PartialLabels.ToClustering([0, 0, 1, 1, -1, -1]), PartialLabels.ToClustering(new int[6])]);
        Assert.Equal(0.4, MutualInformation.Average(members, [0, 1, 1]), 1e-12);
    }

    [Theory]
    [InlineData("complete")]
    [InlineData("withMissing")]
    public void Mixture_MatchesSame(string name)
    {
        var reference = Reference.Load("same").At(name);
        var members = reference.At("members").Clusterings();
        var found = MixtureConsensus.Combine(members, Usual with { K = 5, LeastK = 1, Starts = 25 });
        foreach (var (fit, row) in reference.Each("fits").Zip(found.Trials!.Rows))
        {
            var (parameters, likelihood, expected) = (row[2], row[3], fit.At("logLik").Number());
            Assert.Equal(fit.At("parameters").Number(), parameters);
            if (row[0] == 1) Assert.Equal(expected, likelihood, 1e-3);
            Assert.InRange(likelihood, expected - 0.01, 0);
            Reference.AssertClose([2 * (parameters - likelihood), parameters * Math.Log(120) - 2 * likelihood], row[4..], 1e-9);
        }
        JsonNode selection = reference.At("selection");
        Assert.Equal(((int)selection.At("kBic"), (int)selection.At("kAic")), (found.Classes.Clusters, found.ByAic!.Clusters));
        Assert.InRange(Agreement(selection.At("bicLabels").Ints(), found.Classes), 0.95, 1);
    }

    [Theory]
    [InlineData("mcla")]
    [InlineData("same")]
    public void UnevenTypes_ComeBackWhole(string function)
    {
        var types = Types(2000);
        var found = ConsensusFunctions.Find(function).Combine(Noisy(types, members: 5, wrong: 0.02), Usual);
        Assert.Equal(4, found.Classes.Clusters);
        Assert.InRange(Agreement(types, found.Classes), 0.99, 1);
    }

    [Fact]
    public void Cspa_KeepsUnevenTypes_ButForCellsThatAMemberPutsInAFarLargerOne()
    {
        var types = Types(2000);
        var members = Noisy(types, members: 5, wrong: 0.02);
        var found = HypergraphConsensus.Cspa(members, Usual).Classes;
        var largest = Array.ConvertAll(members, member => member.Labels.CountBy(label => label).MaxBy(own => own.Value).Key);
        int[] clean = [.. types.Select(
            (type, cell) => members.Zip(largest).Any(own => type > 0 && own.First.Labels[cell] == own.Second) ? -1 : type)];
        Assert.Equal(4, found.Clusters);
        Assert.Equal(1, Agreement(clean, found));
    }

    [Fact]
    public void Hgpa_CutsNoClusterOfMembersThatOnlyDivideTypes()
    {
        var types = Types(2000);
        Clustering Member(int divided, int step) => PartialLabels.ToClustering(
            [.. types.Select((type, cell) => type == divided && cell / step % 2 == 0 ? 4 : type)]);
        var found = HypergraphConsensus.Hgpa([Member(0, 1), Member(1, 2), Member(2, 100), Member(-1, 1)], Usual);
        Assert.Equal(1, Agreement(types, found.Classes));
    }

    [Fact]
    public void MetisBalance_CutsTheLargeTypeUp()
    {
        var types = Types(2000);
        var found = HypergraphConsensus.Cspa(Noisy(types, members: 8, wrong: 0.3), Usual with { K = 4, Balance = 1.03 });
        Assert.InRange(Agreement(types, found.Classes), 0, 0.5);
    }

    [Theory]
    [InlineData("mcla")]
    [InlineData("same")]
    public void HundredsOfMembers_DoNotUnderflow_AndAnUnlabelledCellStaysSo(string function)
    {
        var types = Types(100);
        var members = Noisy(types, members: 400, wrong: 0.3);
        foreach (var member in members) member.Labels[0] = Clustering.Absent;
        var found = ConsensusFunctions.Find(function).Combine(members, Usual with { K = 3, Starts = 2 });
        Assert.Equal((Clustering.Absent, float.NaN), (found.Classes.Labels[0], found.Confidence[0]));
        Assert.InRange(Agreement(types, found.Classes), 0.9, 1);
    }

    [Fact]
    public void Mcla_GivesTheWinnersShareAsConfidence()
    {
        // By hand: the last cell is in two of the three clusters of one part, and in one of the other's three.
        var members = Array.ConvertAll([0, 0, 1], last => PartialLabels.ToClustering([0, 0, 0, 1, 1, 1, last]));
        Assert.Equal([1, 1, 1, 1, 1, 1, 2f / 3], HypergraphConsensus.Mcla(members, Usual).Confidence);
    }

    [Fact]
    public void Mcla_IgnoresAPartThatWinsNoCell()
    {
        var twins = Array.ConvertAll(new int[2], _ => PartialLabels.ToClustering([0, 0, 1, 1]));
        var found = HypergraphConsensus.Mcla(twins, Usual with { K = 3 });
        Assert.Equal(2, found.Classes.Clusters);
        Assert.Equal([1, 1, 1, 1], found.Confidence);
    }
}
