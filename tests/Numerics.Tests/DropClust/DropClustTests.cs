using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.DropClust;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Normalisation;
using ScClust.Numerics.Tests.Neighbours;

namespace ScClust.Numerics.Tests.DropClust;

public class DropClustTests
{
    [Fact]
    public void FiltersAndGenes_MatchDropClust()
    {
        var (reference, filters) = (Reference.Load("dropclust"), new DropClustFilters());
        var table = reference.At("counts").Table();
        var (counts, all) =
            (new DenseMatrix(table.Count, table.Features, Axis.Rows, table.Values), Arrays.Sequence(table.Features));
        var passed = filters.KeptCells(filters.Expressed(counts, all));
        var cells = Array.FindAll(all, cell => passed[cell]);
        Assert.Equal(reference.At("keptCells").FromZero(), cells);
        var genes = filters.KeptGenes(filters.Reach(counts, cells));
        Assert.Equal(reference.At("keptGenes").FromZero(), genes);

        var kept = counts.Subset(Axis.Rows, genes).Subset(Axis.Columns, cells);
        var normalised = LogNormalisation.WithoutLog(
            kept, DropClustFilters.SizeFactors(
                [.. Observations.OfColumns(kept, all).Values.Chunk(genes.Length).Select(own => own.Sum())]));
        Reference.AssertClose(
            reference.At("normalisedFirstKeptCell").Doubles(), Observations.OfColumns(normalised, [0]).Values, 0, 1e-9);
        var moments = GeneMoments.Compute(normalised);
        var scores = DispersionGenes.Scores(moments.Means, moments.VariancesOf(0));
        Reference.AssertClose(reference.At("dispersionScore").Doubles(), scores, 0, 1e-9);
        Assert.Equal(reference.At("variableGenes").FromZero(), Arrays.Gather<int>(genes, DispersionGenes.Choose(scores, 40)));
    }

    [Fact]
    public void Dispersion_OfEqualGenes_IsZeroAndKeepsAll()
    {
        var scores = DispersionGenes.Scores([2, 2, 2, 2], [3, 3, 3, 9]);
        Assert.Equal([0, 0, 0, 0], scores);
        Assert.Equal([0, 1, 2, 3], DispersionGenes.Choose(scores, 1000));
    }

    [Fact]
    public void Modes_FollowRsSmoothSpline()
    {
        // R 4.2.2, smooth.spline(0:511, heights, spar = 0.5). Its knots are rounded to whole places, and ours are not.
        double[] heights = [.. Enumerable.Range(0, 512).Select(i =>
            Math.Exp(-Math.Pow((i - 150) / 6.0, 2)) + 0.5 * Math.Exp(-Math.Pow((i - 170) / 5.0, 2)) + 0.3 * Math.Pow(
                Math.Sin(i / 9.0), 2))];
        Reference.AssertClose(
            [0.034073, 0.193407, 0.727155, 0.545790, 0.359998, 0.183482, -0.000868],
            Arrays.Gather<double>(Modes.Smooth(heights), [0, 100, 150, 160, 170, 300, 511]), 0.01);

        // The counts are R's too.
        double[] normal =
            [.. Enumerable.Range(0, 200).Select(i => MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (i + 0.5) / 200))];
        double Count(params double[] centres) =>
            Modes.Count([.. centres.SelectMany(centre => normal.Select(value => value + centre))]);
        Assert.Equal([1, 2, 3], [Count(0), Count(-2.5, 2.5), Count(-4, 0, 4)]);
    }

    [Fact]
    public void ComponentGenes_IncludeTheGeneThatSplitsTheCells()
    {
        var cells = Blobs.Draw(400, 80, 1, 0, 0);
        for (var cell = 0; cell < 400; cell += 2) cells.Values[cell * 80 + 37] += 12;
        Assert.Equal([37], ComponentGenes.Choose(cells, 1));
    }

    [Theory]
    [InlineData("Louvain", "Angle")]
    [InlineData("Hclust", "Angle")]
    [InlineData("Hclust", "Euclidean")]
    public void Clusterer_FindsPlantedGroupsAndLeavesOutBlankCells(string method, string distance)
    {
        var cells = Blobs.Draw(120, 30, 3, 8, 0);
        Array.Clear(cells.Values, 0, 30);
        var found = new SampleClusterer(
            Enum.Parse<SampleMethod>(method), null, new(), Enum.Parse<TreeDistance>(distance), 0).Cluster(cells, true);
        Assert.Equal((1, -1, 119), (Planted.Recovery(found.Labels, 3), found.Labels[0], found.AllMembers().Length));
    }

    [Fact]
    public void Vote_DissolvesAClusterThatNoSampledCellKeeps_AndPlacesByAgreeingVoters()
    {
        // By hand: the sampled cells 0 and 1 both win label 0, so the third cell's label 1 goes; the fourth is blank.
        var voters = new Voters(new(3, [0, 1, 2, 2, 1, 0, 2, 3, 0, 0, 1, 2], []), [false, false, false, true]);
        int[] labels = [0, 0, 1, 1];
        var vote = SampleVote.Count([voters], labels, [0, 1], 0.5);
        Assert.Equal([0, 0, -1, -1], vote.Winners);
        Assert.Equal([2f / 3, 2f / 3, float.NaN, float.NaN], vote.Shares);
        Assert.Equal([2, 2, float.NaN, float.NaN], voters.Place(vote.Winners, labels, new(1, [1, 3, 50, 60])).Values);
    }

    [Fact]
    public void Acos_MatchesTheSystems() => Assert.All(Enumerable.Range(-100, 201), step =>
        Assert.Equal(Math.Acos(step / 100.0), PortableMath.Acos(step / 100.0), 1e-14));
}
