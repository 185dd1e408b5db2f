using CsCheck;
using ScClust.Grains.Store;

namespace ScClust.Grains.Tests.Store;

public class ArtifactTests
{
    private static readonly Sample Value =
        new("é\t\"", double.NaN, [1.5f, float.NegativeInfinity], [[1, 2], [], [3]], new("inner", 0, [], [], null));

    private static (MemoryStore Store, Artifact<Sample> Artifact) Stored()
    {
        var store = new MemoryStore();
        return (store, new Artifacts(store, new(0)).Upload(Value));
    }

    [Fact]
    public void Load_GivesBackWhatWasSaved()
    {
        var (store, artifact) = Stored();
        Assert.Equivalent(Value, new Artifacts(store, new(0)).Load(artifact), strict: true);
    }

    [Fact]
    public void Load_FindsAnyFlippedBitOrCut() => Gen.Select(Gen.Int[0, 10_000], Gen.Int[0, 8]).Sample((place, bit) =>
    {
        var (store, artifact) = Stored();
        var bytes = store.Content[artifact.Key];
        if (bit == 8) store.Content[artifact.Key] = bytes[..(place % bytes.Length)];
        else bytes[place % bytes.Length] ^= (byte)(1 << bit);

        Assert.Throws<DamagedArtifactException>(() => new Artifacts(store, new(0)).Load(artifact));
        Assert.Empty(store.Content);
    }, iter: 1000);

    [Fact]
    public void Cache_DropsTheLeastRecentlyUsed()
    {
        var (cache, loads) = (new ArtifactCache(budget: 20), "");
        foreach (var name in "abacab")
        {
            cache.GetOrLoad(ArtifactKey.Describing($"{name}"), () => (loads += name, 10));
            Assert.InRange(cache.Bytes, 10, 20);
        }
        Assert.Equal("abcb", loads);
    }

    [Theory]
    [InlineData("../../etc/passwd"), InlineData(""), InlineData("{0}/../x"), InlineData("{0}.-1"), InlineData("{0}\n")]
    public void Keys_CannotNameAPath(string text) =>
        Assert.Throws<FormatException>(() => ArtifactKey.Parse(text.Replace("{0}", new string('a', 64))));

    [Fact]
    public void FolderStore_PublishesWholeOrNotAtAll()
    {
        using var scratch = new ScratchFolder();
        var (store, key) = (new FolderArtifactStore(scratch.Root), ArtifactKey.Describing("half"));
        Assert.Throws<IOException>(() => store.Publish(key, stream =>
        {
            stream.WriteByte(1);
            throw new IOException("No space left on device");
        }));
        Assert.Empty(Directory.GetFiles(scratch.Root, "*", SearchOption.AllDirectories));
    }

    internal sealed record Sample(string Text, double Number, float[] Values, int[][] Rows, Sample? Inner);
}
