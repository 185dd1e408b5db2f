using CsCheck;
using ScClust.Formats.Inputs;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Sampling;
using static ScClust.Formats.Tests.MatrixMarket.TenXSample;

namespace ScClust.Formats.Tests.MatrixMarket;

/// <summary>The expected matrix is the one that the test wrote.</summary>
public class TenXPropertyTests
{
    /// <summary>Small counts in cell order, and a few values that need a wider type.</summary>
    private static Entry[] Draw(int genes, int cells, int count, SeededRandom random)
    {
        double[] wide = [300, 70_000, 0.5, 0.1];
        return [.. random.Sample(genes * cells, count).Select(place =>
            new Entry(place % genes + 1, place / genes + 1, Value()))];

        double Value() => random.Next(count) < 3 ? wide[random.Next(4)] : 1 + random.Next(20);
    }

    private static void AssertPackedAsAWhole(PackedColumns chunk)
    {
        var entries = Entries([chunk]);
        var whole = PackedColumns.Pack(
            chunk.Rows, chunk.Offsets, [.. entries.Select(entry => entry.Gene - 1)], [.. entries.Select(entry => entry.Value)]);
        Assert.Equal(Lengths(whole), Lengths(chunk));

        static int[] Lengths(PackedColumns c) =>
            [c.UInt16Rows.Length, c.ByteValues.Length, c.UInt16Values.Length, c.SingleValues.Length, c.DoubleValues.Length];
    }

    private static void CheckRoundTrip(int genes, int cells, int count, int order, int threads, int seed)
    {
        var random = new SeededRandom(seed, "round trip");
        var expected = Draw(genes, cells, count, random);
        Entry[] written = order switch
        {
            1 => [.. expected.OrderBy(entry => entry.Cell).ThenByDescending(entry => entry.Gene)],
            2 => [.. expected.OrderBy(entry => entry.Cell).ThenBy(_ => random.NextBits())],
            3 => [.. expected.OrderBy(entry => entry.Gene)],
            4 => [.. expected.OrderBy(_ => random.NextBits())],
            5 => [.. expected.Skip(1), .. expected.Take(1)],
            _ => expected,
        };
        using var sample = new TenXSample(genes, cells, written);
        var source = sample.Open();
        var chunks = new PackedColumns[source.Layout.Count];
        var shares = new List<double>();
        var options = new ReadOptions(threads, sample["scratch"], MemoryBytes: 1 << (8 + random.Next(14)));
        source.ReadChunks(options, (index, chunk) => chunks[index] = chunk, shares.Add);

        Assert.True(expected.SequenceEqual(Entries(chunks)));
        Assert.Equal(Enumerable.Range(0, chunks.Length).Select(source.Layout.Length), chunks.Select(chunk => chunk.Columns));
        Assert.All(chunks, AssertPackedAsAWhole);
        Assert.Equal(shares.Order(), shares);
        Assert.Equal(1, shares[^1]);
        Assert.True(!Directory.Exists(sample["scratch"]) || Directory.GetFiles(sample["scratch"]).Length == 0);
    }

    [Fact]
    public void Read_GivesTheSameChunksInAnyOrder() =>
        Gen.Select(Gen.Int[1, 40], Gen.Int[1, 900], Gen.Double[0, 0.3], Gen.Int[0, 5], Gen.Int[1, 4], Gen.Int).Sample(
            (genes, cells, density, order, threads, seed) =>
                CheckRoundTrip(genes, cells, (int)(density * genes * cells), order, threads, seed),
            iter: 40);

    [Theory]
    [InlineData(700, 0, 1)]
    [InlineData(700, 1, 2)]
    [InlineData(700, 3, 8)]
    [InlineData(700, 5, 3)]
    [InlineData(70_000, 4, 4)]
    public void Read_JoinsManyBlocksAndSlices(int genes, int order, int threads) =>
        CheckRoundTrip(genes, 520, 200_000, order, threads, seed: order);

    [Fact]
    public void Read_OfDamagedGzipIsRightOrRefused() => Gen.Int.Sample(
        seed =>
        {
            var random = new SeededRandom(seed, "damage");
            var expected = Draw(30, 300, 500, random);
            using var sample = new TenXSample(30, 300, expected);
            var names = Names(sample);
            Spoil(sample, random, bytes => Gzip(bytes));
            if (TryRead(sample) is not { } entries) return;
            Assert.Equal(expected, entries);
            Assert.Equal(names, Names(sample));
        },
        iter: 200);

    // Plain text has no checksum, so a changed digit is another valid matrix; nothing else may come of it.
    [Fact]
    public void Read_OfDamagedTextIsValidOrRefused() => Gen.Int.Sample(
        seed =>
        {
            var random = new SeededRandom(seed, "damage");
            var expected = Draw(5, 9, 20, random);
            using var sample = new TenXSample(5, 9, expected);
            Spoil(sample, random, bytes => bytes);
            if (TryRead(sample) is { } entries && sample.Open().GeneIds.Length == 5)
                Assert.InRange(expected.Except(entries).Count(), 0, 1);
        },
        iter: 200);

    [Fact]
    public void Read_StopsWhenCancelledAndPassesOnTheSinksFault()
    {
        using var sample = new TenXSample(300, 600, Draw(300, 600, 100_000, new(0, "stop")));
        using var cancel = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(
            () => sample.Open().ReadChunks(new(4), (_, _) => cancel.Cancel(), null, cancel.Token));
        Assert.Throws<IOException>(() => sample.Open().ReadChunks(new(4), (_, _) => throw new IOException("Disk full")));
    }

    private static string[] Names(TenXSample sample) => [.. sample.Open().CellNames, .. sample.Open().GeneSymbols];

    private static void Spoil(TenXSample sample, SeededRandom random, Func<byte[], byte[]> pack)
    {
        var path = sample.Open().Files[Math.Max(0, random.Next(5) - 2)];
        var bytes = pack(File.ReadAllBytes(path));
        var place = random.Next(bytes.Length);
        bytes[place] ^= (byte)(1 << random.Next(8));
        File.WriteAllBytes(path, random.Next(3) == 0 ? bytes[..place] : bytes);
    }

    private static List<Entry>? TryRead(TenXSample sample)
    {
        try
        {
            return sample.Read();
        }
        catch (InputException error)
        {
            Assert.StartsWith(sample.Root, error.Message);
            return null;
        }
    }
}
