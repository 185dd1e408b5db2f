namespace ScClust.Client.Tests.Commands;

public class LeadersTests
{
    private static string[] Units(Blobs blobs, Func<double, double>? value = null) =>
    [
        "cluster", "leaders",
        blobs.Write("units.tsv", "abcdef".Select(letter => $"{letter}"),
            unit => blobs.Rows[unit].Select(value ?? (x => Math.Round(x) + 5))),
        "--values", "features", "--force", "--out", blobs.Out,
    ];

    [Fact]
    public async Task Leaders_WriteAHierarchy_AndStartAgainFromTheirOwnTable()
    {
        using var blobs = new Blobs();
        (await Scclust.RunAsync([.. Units(blobs), "--k", "5", "--nleaders", "3", "--method", "units"])).Succeeded();
        Assert.Equal(1, blobs.Accuracy("merged"));
        Assert.Matches(@"^\([-+().,:\dE]+\);\n$", File.ReadAllText(Path.Combine(blobs.Out, "hierarchy.nwk")));
        Assert.Contains("Hierarchy of the leaders", File.ReadAllText(Path.Combine(blobs.Out, "report.html")));

        var given = Path.Combine(blobs.Out, "..", "given.tsv");
        File.Copy(Path.Combine(blobs.Out, "merged_leaders.tsv"), given);
        (await Scclust.RunAsync([.. Units(blobs), "--centers", given, "--no-map"])).Succeeded();
        Assert.Equal(1, blobs.Accuracy());
        File.WriteAllLines(given, File.ReadAllLines(given)[..^1]);
        (await Scclust.RunAsync([.. Units(blobs), "--centers", given])).Refused("5 rows", "\"f\"");
        File.WriteAllLines(given, ["component\tone\ttwo", .. "abcdef".Select(letter => $"{letter}\t1\t2")]);
        (await Scclust.RunAsync([.. Units(blobs), "--centers", given])).Refused("same distribution");
    }

    [Fact]
    public async Task SparseData_BringAWarning_UnlessACountIsAdded()
    {
        using var blobs = new Blobs();
        string[] sparse = [.. Units(blobs, x => Math.Max(0, Math.Round(x))), "--k", "3", "--err-measure", "d6", "--method",
            "units", "--no-map"];
        Assert.Contains("d6 degenerates on sparse data", (await Scclust.RunAsync(sparse)).Succeeded().Error);
        Assert.DoesNotContain("degenerates", (await Scclust.RunAsync([.. sparse, "--add-count", "1"])).Succeeded().Error);
        Assert.Equal(1, blobs.Accuracy());
    }

    [Fact]
    public async Task BadUnitsAndOptions_AreRefused()
    {
        using var blobs = new Blobs();
        (await Scclust.RunAsync([.. Units(blobs, x => x), "--k", "2"])).Refused("\"c0\"", "negative");
        (await Scclust.RunAsync([.. Units(blobs, x => x > 6 ? 2 : 1), "--k", "4"])).Refused("3 different distributions");
        (await Scclust.RunAsync(Units(blobs))).Refused("Add --k");
        (await Scclust.RunAsync([.. Units(blobs), "--k", "3", "--batch", "donor"])).Refused("--batch cannot apply");
        (await Scclust.RunAsync([.. Units(blobs), "--k", "3", "--err-measure", "d2", "--nleaders", "2"])).Refused("d2 has not");
    }
}
