using System.Text.Json.Nodes;

namespace ScClust.Client.Tests.Steps;

/// <summary>Whole commands against the originals. Matrices are written as 32-bit floats, hence 1e-6.</summary>
public sealed class ModelNormaliserTests : StepTests
{
    private static double[] OfCell(JsonNode rows, int cell) => [.. rows.Rows().Select(row => row[cell])];

    /// <summary>The counts as a folder, and columns of metadata.</summary>
    private string[] Input(JsonNode counts, params (string Name, Func<int, object> Of)[] columns)
    {
        var rows = counts.Rows();
        var lines = Enumerable.Range(0, rows[0].Length)
            .Select(cell => string.Join('\t', columns.Select(column => column.Of(cell)).Prepend($"c{cell}").Append("x")));
        return
        [
            Samples.Write(Scratch["counts"], rows.Length, rows[0].Length, (gene, cell) => (int)rows[gene][cell]), "--metadata",
            Lines("cells.txt",
                lines.Prepend(string.Join('\t', columns.Select(column => column.Name).Prepend("cell").Append("other")))),
        ];
    }

    [Fact]
    public async Task BayNorm_Matches_AndReusesItsPriors()
    {
        var expected = Reference.Load("baynorm");
        var input = Input(expected.At("counts"), ("beta", cell => expected.At("beta")[cell]!),
            ("group", cell => (string)expected.At("LL.conditions")[cell]!));
        var fitted = await ResultAsync("normalize baynorm --capture beta --format tsv", input);
        Reference.AssertClose(OfCell(expected.At("likelihood.posterior_mean"), 3), Cell(fitted, 3), 0, 1e-3);
        var mode = await ResultAsync(
            "normalize baynorm --capture beta --moments-only --posterior mode --format tsv", [.. input, "--priors", fitted]);
        Assert.Equal(OfCell(expected.At("moments.posterior_mode"), 3), Cell(mode, 3));

        var local = await ResultAsync("normalize baynorm --capture beta --conditions group --moments-only --format tsv", input);
        Reference.AssertClose(OfCell(expected.At("LL.posterior_mean"), 29), Cell(local, 29), 0, 1e-6);
        (await ReplyAsync("normalize baynorm --conditions group", [.. input, "--priors", local])).Refused("no adjusted sizes");
        var reads = await ResultAsync("normalize baynorm --capture beta --umi-sffl 2 --moments-only --format tsv", input);
        Reference.AssertClose(OfCell(expected.At("non_umi.posterior_mean"), 3), Cell(reads, 3), 0, 1e-6);

        var samples =
            await ResultAsync("normalize baynorm --trimmed-capture --posterior samples --samples 2 --format tsv", input);
        expected.At("trimmed_beta.beta").Matches(Samples.Numbers(samples, "cells.tsv", "beta"));
        Assert.NotEqual(Cell(samples, 0), Cell(samples, 30));
    }

    [Fact]
    public async Task Scnorm_RejectsOneGroup_AndEndsWithinItsThresholdOrSaysSo()
    {
        var expected = Reference.Load("scnorm");
        var input = Input(expected.At("counts"), ("group", cell => (string)expected.At("conditions")[cell]!));
        var reply = (await ReplyAsync("normalize scnorm --conditions group", input)).Succeeded();
        var result = Scratch["out1"];
        var trials = Samples.Column(result, "scnorm.tsv", "condition")
            .Zip(Samples.Numbers(result, "scnorm.tsv", "k"), Samples.Numbers(result, "scnorm.tsv", "modal_slope"));
        Assert.All(trials.GroupBy(row => row.First), own =>
        {
            Reference.AssertClose(
                expected.At($"per_condition.{own.Key}.tried")[0]!.At("modes").Doubles(),
                [.. own.Where(row => row.Second == 1).Select(row => row.Third)], 0.01);
            var last = own.Max(row => row.Second);
            Assert.InRange(last, 2, 3);
            Assert.Equal(own.Any(row => row.Second == last && Math.Abs(row.Third) > 0.1),
                reply.Error.Contains($"genes of \"{own.Key}\"", StringComparison.Ordinal));
        });
        var ones = Samples.Write(Scratch["ones"], 300, 200, (gene, cell) => (gene * 7 + cell * 13) % 100 < 20 + cell / 4 ? 1 : 0);
        (await Scclust.RunAsync("normalize", "scnorm", ones, "--out", Scratch["refused"])).Refused(
            "no acceptable curve", "scran");
    }

    [Fact]
    public async Task PoisUmi_Matches()
    {
        var expected = Reference.Load("poisumi");
        var result = await ResultAsync("normalize poisumi --format tsv", Input(expected.At("counts")));
        Assert.Equal(expected.At("alpha_exact").Number(),
            JsonNode.Parse(File.ReadAllText(Path.Combine(result, "run.json")))!.At("findings.alpha").Number(), 1e-6);
        Reference.AssertClose(OfCell(expected.At("normalised"), 2), Cell(result, 2), 0, 1e-3);
        var weights = await ResultAsync("normalize poisumi --weights --format tsv", Input(expected.At("counts")));
        Assert.Equal(Enumerable.Range(0, 20).Sum(cell => Cell(weights, cell)[0]),
            Samples.Numbers(weights, "poisumi.tsv", "importance")[0], 1e-3);
    }

    [Fact]
    public async Task EdgeRFactors_Match_AndRefuseSparseCounts()
    {
        var expected = Reference.Load("normalise_exprs");
        var input = Input(expected.At("counts"), ("treated", cell => expected.At("design")[cell]![1]!),
            ("dose", cell => expected.At("design")[cell]![2]!));
        var controls = Lines("controls.txt", expected.At("cases")[4]!.At("feature_set").Ints().Select(gene => $"g{gene - 1}"));
        foreach (var (number, method) in new[] { "tmm", "rle", "upperquartile", "lognorm --size-factors library" }.Index())
            expected.At("cases")[number + 4]!.At("size_factors")
                .Matches(Samples.Numbers(
                    await ResultAsync($"normalize {method}", [.. input, "--feature-set", controls]), "cells.tsv", "size_factor"));
        var residuals = await ResultAsync("normalize tmm --design factor(treated),dose --format tsv", input);
        Reference.AssertClose(OfCell(expected.At("cases")[0]!.At("design_residuals"), 5), Cell(residuals, 5), 1e-6);

        input = Input(expected.At("sparse.counts"));
        (await ReplyAsync("normalize rle", input)).Refused("No gene is detected in every cell", "scran");
        (await ReplyAsync("normalize upperquartile", input)).Refused("quantile of zero", "scran");
    }
}
