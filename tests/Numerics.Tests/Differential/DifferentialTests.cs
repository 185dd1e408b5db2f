using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;
using ScClust.Numerics.Differential;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Rsec;
using ScClust.Numerics.Sampling;
using static ScClust.Testing.Reference;

namespace ScClust.Numerics.Tests.Differential;

/// <summary>Against limma 3.54.1, edgeR 3.40.2 and clusterExperiment 2.23.4, at the tolerances that the files give.</summary>
public class DifferentialTests
{
    private static readonly JsonNode Linear = Load("limma"), Merging = Load("rsec-merge");

    private static DenseMatrix Counts(JsonNode reference)
    {
        var table = reference.At("counts").Table();
        return new DenseMatrix(table.Count, table.Features, Axis.Rows, table.Values);
    }

    private static Matrix Logs(Matrix counts) => counts.Map(count => Math.Log2(count + 1));

    [Theory]
    [InlineData("limmaOnLog2CountPlus1", 1e-7)]
    [InlineData("voom", 1e-6)]
    public void ModeratedT_Matches(string method, double tolerance)
    {
        var (expected, counts, groups) = (Linear.At(method), Counts(Linear), new Partition(5, Linear.At("groups").FromZero()));
        var fit = method == "voom" ? new Voom(GeneRows.Of(counts), groups).Fit() : Limma.Fit(GeneRows.Of(Logs(counts)), groups);
        var (prior, test) = (VariancePrior.Fit(fit.Variances, fit.Degrees), fit.Test([new([0], [2])])[0]);
        void Check(string name, double[] actual) => AssertClose(expected.At(name).Doubles(), actual, 1e-9, tolerance);
        AssertClose(
            [(double)expected["priorDf"]!, (double)expected["priorVariance"]!], [prior.Degrees, prior.Variance], 0, tolerance);
        Check("sigma", Array.ConvertAll(fit.Variances, Math.Sqrt));
        Check("posteriorVariance", Array.ConvertAll(fit.Variances, variance => prior.Posterior(variance, fit.Degrees)));
        Check("logFC", test.LogFoldChanges);
        Check("t", test.T);
        Check("p", test.P);
        Check("bh", ChangedShare.BenjaminiHochberg(test.P));
    }

    [Fact]
    public void VoomsTrendAndWeights_Match()
    {
        var trend = Linear.At("voom.lowess");
        var (x, y) = (trend.At("x").Doubles(), trend.At("y").Doubles());
        Array.Sort(x, y);
        AssertClose(trend.At("fitted").Doubles(), Lowess.Classic(x, y, 0.5), 1e-8);
        var voom = new Voom(GeneRows.Of(Counts(Linear)), new(5, Linear.At("groups").FromZero()));
        Assert.All(Linear.At("voom.weightsFirst5Genes").Rows(), (row, gene) =>
            AssertClose(row, voom.Weigh(gene, new double[45]), 0, 1e-6));
    }

    [Theory]
    [InlineData("limma", 1e-6, 1e-5)]
    [InlineData("limma-voom", 1e-3, 1e-2)]
    [InlineData("edgeR", 0, 0)]
    public void Merging_Matches(string method, double ofT, double ofP)
    {
        var expected = Merging.Each("methods").Single(own => (string)own["DEMethod"]! == method);
        var clusters = new Grouping(5, Merging.At("labels").FromZero());
        var counts = Counts(Merging).Subset(Axis.Columns, [.. Enumerable.Range(0, 48).Where(cell => clusters.Labels[cell] >= 0)]);
        var cells =
            new Observations(150, [.. Merging.At("counts").Table().Transposed().Values.Select(count => Math.Log2(count + 1))]);
        var tree = ClusterMerging.Tree(cells, clusters);
        AssertClose(Merging.At("dendrogram.height").Doubles(), tree.Heights, 0, 1e-9);

        var (contrasts, groups) = (ClusterMerging.Contrasts(tree), clusters.Grouped());
        var tests = method == "edgeR" ? EdgeR.Test(GeneRows.Of(counts), groups, contrasts)
            : (method == "limma" ? Limma.Fit(GeneRows.Of(Logs(counts)), groups) : new Voom(GeneRows.Of(counts), groups).Fit())
                .Test(contrasts);
        double[] shares = ChangedShare.Adjusted(tests, 0), large = ChangedShare.Adjusted(tests, 1);
        foreach (var node in expected.Each("nodes"))
        {
            int[] plus = [.. node.At("plus").FromZero().Order()], minus = [.. node.At("minus").FromZero().Order()];
            var at =
                Array.FindIndex(contrasts, own => own.Plus.Concat(own.Minus).Order().SequenceEqual(plus.Concat(minus).Order()));
            var (test, sign) = (tests[at], contrasts[at].Plus.SequenceEqual(plus) ? 1 : -1);
            double[] Signed(string name) => Array.ConvertAll(node.At(name).Doubles(), value => sign * value);
            AssertClose(
                [(double)node["adjP"]!, (double)node["adjP_logFC1"]!], [shares[at], large[at]], method == "edgeR" ? 0.02 : 1e-12);
            if (method == "edgeR")
            {
                // The file's p-values and fold changes are advisory; these bounds are ours.
                AssertClose(
                    Array.ConvertAll(node.At("p").Doubles(), Math.Log10), Array.ConvertAll(test.P, Math.Log10), 0.05, 0.05);
                AssertClose(Signed("logFC"), test.LogFoldChanges, 0.05);
                continue;
            }
            AssertClose(Signed("logFC"), test.LogFoldChanges, ofT);
            AssertClose(Signed("t"), test.T, ofT);
            AssertClose(node.At("p").Doubles(), test.P, 0, ofP);
            AssertClose(
                [(double)node["Storey"]!, (double)node["PC"]!, (double)node["JC"]!],
                [ChangedShare.Storey(test.P), ChangedShare.PoundsCheng(test.P), ChangedShare.JinCai(test.T)], 1e-4);
        }
        Assert.All(expected.Each("merges"), own => ReferenceTables.AssertSamePartition(
            own.At("labels").Ints(), clusters.Merge(
                ClusterMerging.Merge(tree, shares, (double)own["cutoff"]!).OfClusters).Labels));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.2)]
    public void LocalFdr_FindsTheShareBesideAShiftedNull(double changed)
    {
        const int Genes = 10_000, Far = 12;
        double[] t = [.. Enumerable.Range(0, Genes).Select(gene => gene < changed * Genes
            ? gene % 2 == 0 ? Far : -Far
            : Normal.InvCDF(0.5, 1.4, (gene + 0.5 - changed * Genes) / (Genes - changed * Genes)))];
        Assert.Equal(changed, ChangedShare.LocalFdr(t), 0.002);
        Assert.All([ChangedShare.LocalFdr(new double[50]), ChangedShare.LocalFdr([]), ChangedShare.JinCai([])],
            share => Assert.Equal(double.NaN, share));
    }

    [Fact]
    public void CountModel_AgreesWithASumOverAllCells()
    {
        const double Dispersion = 0.7;
        var random = new SeededRandom(0, "counts");
        double[] libraries = [.. Enumerable.Range(0, 500).Select(_ => 1000 * Math.Exp(random.NextNormal()))];
        var counts = Array.ConvertAll(libraries, library => Math.Floor(library / 500 * random.NextDouble()));
        var model = new CountModel(libraries, Partition.Whole(500));
        var rates = model.Load(new(Arrays.Sequence(500), counts));
        model.Fit(rates, Dispersion);
        var cells = counts.Zip(libraries, (y, library) => (Y: y, Mean: library * Math.Exp(rates[0]))).ToArray();
        Assert.Equal(0, cells.Sum(cell => (cell.Y - cell.Mean) / (1 + Dispersion * cell.Mean)), 1e-6);
        Assert.Equal(
            2 * cells.Sum(cell => (cell.Y > 0 ? cell.Y * Math.Log(cell.Y / cell.Mean) : 0)
                - (cell.Y + 1 / Dispersion) * Math.Log((1 + Dispersion * cell.Y) / (1 + Dispersion * cell.Mean))),
            model.Deviance(rates, Dispersion), 1e-6);
    }
}
