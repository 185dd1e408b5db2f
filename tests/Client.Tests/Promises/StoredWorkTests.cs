using System.IO.Compression;
using Azure.Storage.Blobs;
using ScClust.Client.Tests.Cluster;
using ScClust.Silo.Cluster;

namespace ScClust.Client.Tests.Promises;

/// <summary>
/// Each archive in tests/released holds what one version stored: simulated counts, their result folder without its page, and
/// the blobs of a deployment with one job done and one running.
/// </summary>
[Collection(nameof(Deployment))]
public sealed class StoredWorkTests(Deployment deployment) : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public static TheoryData<string> Versions =>
        [.. Directory.GetFiles(Released.Folder, "*.zip").Select(archive => Path.GetFileNameWithoutExtension(archive))];

    private string Result => _scratch["result"];

    public void Dispose() => _scratch.Dispose();

    [Theory, MemberData(nameof(Versions))]
    public async Task AResultFolder_Opens(string version)
    {
        Unpack(version);
        var (cells, sizes) = (File.ReadAllBytes(_scratch["result/cells.tsv"]), Samples.Numbers(Result, "clusters.tsv", "size"));
        (await Scclust.RunAsync("report", Result, "--genes", "TYPE1-M1")).Succeeded();
        Assert.Contains("TYPE1-M1", File.ReadAllText(_scratch["result/report.html"]));
        (await Scclust.RunAsync("plot", Result, "map")).Succeeded();

        (await Scclust.RunAsync("edit", Result, "merge", "2", "3")).Succeeded();
        Assert.Equal(new[] { sizes[0], sizes[1] + sizes[2] }.Order(), Samples.Numbers(Result, "clusters.tsv", "size").Order());

        // Without its store, a result finds the counts that were moved with it.
        Directory.Delete(_scratch["result/store"], recursive: true);
        (await Scclust.RunAsync("edit", Result, "extract", "1", "--out", _scratch["one.h5ad"])).Succeeded();
        (await Scclust.RunAsync("edit", Result, "reset")).Succeeded();
        Assert.Equal(cells, File.ReadAllBytes(_scratch["result/cells.tsv"]));
    }

    [SkippableTheory, MemberData(nameof(Versions))]
    public async Task StoredJobs_AreListedDownloadedAndResumed(string version)
    {
        Unpack(version);
        var name = $"from-{version.Replace('.', '-')}";
        await deployment.WithSilosAsync(0);
        foreach (var (folder, container) in Containers(name))
        {
            await container.CreateIfNotExistsAsync();
            foreach (var file in Directory.GetFiles(_scratch[folder]))
                await container.GetBlobClient(Uri.UnescapeDataString(Path.GetFileName(file))).UploadAsync(file);
        }
        using var silo = await deployment.StartApartAsync(name);
        var jobs = File.ReadAllLines(_scratch["jobs.txt"]);
        Assert.Matches($"{jobs[0]}  done .* run counts\n{jobs[1]} ", await OutputAsync(name, "jobs", "list"));

        await OutputAsync(name, "jobs", "download", jobs[0], "--out", _scratch["done"]);
        Assert.All(Directory.GetFiles(Result, "*.tsv"), table =>
            Assert.Equal(File.ReadAllText(table), File.ReadAllText(_scratch[$"done/{Path.GetFileName(table)}"])));
        await OutputAsync(name, "jobs", "download", jobs[1], "--out", _scratch["resumed"]);
        Assert.InRange(Samples.Accuracy(_scratch["counts"], _scratch["resumed"]), 0.95, 1);
    }

    [SkippableFact]
    public async Task ThisVersion_HasAnArchive()
    {
        var archive = Path.Combine(Released.Folder, $"{Cli.Version}.zip");
        if (Released.Recording && !File.Exists(archive)) await RecordAsync(archive);
        Assert.True(File.Exists(archive), $"Record {archive} with SCCLUST_RECORD=1.");
    }

    private async Task RecordAsync(string archive)
    {
        const string name = "recorded";
        (await Scclust.RunAsync("simulate", _scratch["counts"], "--cells", "90", "--genes", "120", "--types", "3")).Succeeded();
        (await Scclust.RunAsync("run", _scratch["counts"], "--out", Result)).Succeeded();
        File.Delete(_scratch["result/report.html"]);

        await deployment.WithSilosAsync(0);
        using (await deployment.StartApartAsync(name))
        {
            var done = await OutputAsync(name, "run", _scratch["counts"], "--detach");
            using var elsewhere = new ScratchFolder();
            await OutputAsync(name, "jobs", "download", done, "--out", elsewhere["done"]);
            var running = await OutputAsync(name, "run", _scratch["counts"], "--detach", "--replicates", "50", "--seed", "1");
            Assert.StartsWith("running", await OutputAsync(name, "jobs", "status", running));
            File.WriteAllLines(_scratch["jobs.txt"], [done, running]);
        }
        foreach (var (folder, container) in Containers(name))
        {
            Directory.CreateDirectory(_scratch[folder]);
            await foreach (var blob in container.GetBlobsAsync())
                await container.GetBlobClient(blob.Name).DownloadToAsync(_scratch[$"{folder}/{Uri.EscapeDataString(blob.Name)}"]);
        }
        ZipFile.CreateFromDirectory(_scratch.Root, archive, CompressionLevel.SmallestSize, includeBaseDirectory: false);
    }

    private void Unpack(string version) =>
        ZipFile.ExtractToDirectory(Path.Combine(Released.Folder, $"{version}.zip"), _scratch.Root);

    // The names are spelt out because they are promised too.
    private (string Folder, BlobContainerClient Container)[] Containers(string name) => Array.ConvertAll(
        ["jobs", "artifacts"],
        kind =>
            (kind, new AzureStorage(name, deployment.Azurite.Connection).Blobs.GetBlobContainerClient($"scclust-{kind}-{name}")));

    private async Task<string> OutputAsync(string name, params string[] arguments) =>
        (await Scclust.RunAsync(
            [.. arguments, "--deployment", name, "--tls", deployment.Certificates("user")])).Succeeded().Out.Trim();
}
