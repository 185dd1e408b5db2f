using System.Security.Cryptography;
using ScClust.Grains.Store;
using ScClust.Silo.Cluster;

namespace ScClust.Client.Tests.Cluster;

[Collection(nameof(Deployment))]
public sealed class JobsTests(Deployment deployment) : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    private BlobArtifactStore Store => new(deployment.Storage.ArtifactsContainer);

    public void Dispose() => _scratch.Dispose();

    private async Task<string> OutputAsync(params string[] arguments) =>
        (await deployment.RunAsync(arguments)).Succeeded().Out.Trim();

    [SkippableFact]
    public async Task Jobs_CanBeListedCancelledAndDeleted()
    {
        await deployment.WithSilosAsync(2);
        var before = Store.List().ToHashSet();
        string[] command = ["run", Samples.Simulate(_scratch["counts"], cells: 200, types: 1), "--no-map", "--detach"];
        var first = await OutputAsync(command);
        await OutputAsync("jobs", "download", first, "--out", _scratch["first"]);
        var versions =
            deployment.Storage.ArtifactsContainer.GetBlobs().Select(blob => (blob.Name, blob.Properties.ETag)).ToArray();

        var second = await OutputAsync([.. command, "--replicates", "1000", "--seed", "1"]);
        Assert.Equal("cancelled", await OutputAsync("jobs", "cancel", second));
        Assert.Matches($"{first}  done .* run counts\n{second}  cancelled ", await OutputAsync("jobs", "list"));
        Assert.Matches(@"^done\n(.*\n)*Replicates +12 +12 +0 ", await OutputAsync("jobs", "status", first));
        (await deployment.RunAsync("jobs", "download", second, "--out", _scratch["second"])).Failed(1, "cancelled");

        // Nothing was uploaded twice, and the first job keeps all that it shares with the second.
        await OutputAsync("jobs", "delete", second);
        Assert.Empty(
            versions.Except(deployment.Storage.ArtifactsContainer.GetBlobs().Select(blob => (blob.Name, blob.Properties.ETag))));
        await OutputAsync("jobs", "delete", first);
        Assert.Empty(versions.Select(blob => ArtifactKey.Parse(blob.Name)).Intersect(Store.List()).Except(before));
        Assert.Empty(before.Except(Store.List()));
        (await deployment.RunAsync("jobs", "status", first)).Refused("no job", "jobs list");
    }

    [SkippableFact]
    public async Task AClientWithoutTheAuthoritysCertificate_IsRefused()
    {
        await deployment.WithSilosAsync(2);
        string[] list = ["jobs", "list", "--deployment", Deployment.Name];
        (await Scclust.RunAsync(list)).Failed(1, "accepted the connection", "--tls");

        // This client trusts the silos, so it is they who refuse.
        await Deployment.MakeCertificatesAsync(_scratch.Root);
        File.AppendAllText(_scratch["user/ca.crt"], File.ReadAllText(Path.Combine(deployment.Certificates("user"), "ca.crt")));
        (await Scclust.RunAsync([.. list, "--tls", _scratch["user"]])).Failed(1, "accepted the connection", "authority");
        Assert.StartsWith("job ", await OutputAsync("jobs", "list"));
        (await Scclust.RunAsync("jobs", "list", "--deployment", "other")).Refused("'other' has ever run");
    }

    [SkippableFact]
    public async Task AnArtifactOfSeveralBlocks_ComesBackWhole()
    {
        await deployment.WithSilosAsync(2);
        var (artifacts, value) = (new Artifacts(Store, new(0)), new Noise(RandomNumberGenerator.GetBytes(17 << 20)));
        var stored = artifacts.Upload(value);
        Assert.True(value.Bytes.SequenceEqual(artifacts.Load(stored).Bytes));
        Store.Delete(stored.Key);
    }

    [Theory]
    [InlineData("silo --deployment lab --address 192.0.2.1", "--insecure"),
        InlineData("silo --deployment lab --address 0.0.0.0", "one IP address")]
    [InlineData("silo --deployment ../lab", "lower-case letters"), InlineData("silo", "--deployment NAME")]
    [InlineData("silo --deployment lab --port 30000", "given twice"), InlineData("silo --deployment lab --tls nowhere", "ca.crt")]
    [InlineData("run x --out y --detach", "--deployment NAME"), InlineData("run x --out y --deployment lab --store z", "--store")]
    public async Task BadSettings_AreRefusedBeforeAnythingListens(string command, string remedy) =>
        (await Scclust.RunAsync(command.Split(' '))).Refused(remedy);

    [Fact]
    public void ABadConnectionString_IsNotRepeated() =>
        Assert.DoesNotContain("s3cret",
            Assert.Throws<Formats.InputException>(() => new AzureStorage("lab", "AccountKey=s3cret;s3cret")).ToString());

    internal sealed record Noise(byte[] Bytes);
}
