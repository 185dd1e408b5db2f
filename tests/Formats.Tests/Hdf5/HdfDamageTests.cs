using ScClust.Formats.Inputs;
using ScClust.Formats.Tests.MatrixMarket;
using ScClust.Numerics.Sampling;

namespace ScClust.Formats.Tests.Hdf5;

/// <summary>Seeded damage. Any exception but an <see cref="InputException"/> fails a test, and so does a hang.</summary>
[Collection(nameof(H5pySamples))]
public class HdfDamageTests(H5pySamples samples)
{
    private const int Trials = 300, Patience = 120_000;

    [Theory(Timeout = Patience)]
    [MemberData(nameof(HdfWritingTests.Kinds), MemberType = typeof(HdfWritingTests))]
    public Task FileWithChecksums_GivesTheRightMatrixOrAnError(string kind) => Task.Run(() =>
    {
        using var folder = new ScratchFolder();
        var counts = HdfWritingTests.Counts(70, 40, (gene, cell) => (gene * gene + cell) % 5);
        HdfWritingTests.Write(folder[$"counts.{kind}"], counts);
        var expected = TenXSample.Entries(counts.Chunks);
        Assert.All(ReadDamaged(folder[$"counts.{kind}"]), entries => Assert.Equal(expected, entries));
    });

    // The default format of HDF5 has checksums only within gzip, so a changed size or number type can leave a valid file.
    [SkippableTheory(Timeout = Patience)]
    [InlineData("same-v3.h5")]
    [InlineData("same-gzip.loom")]
    [InlineData("same-csr-lzf-earliest.h5ad")]
    [InlineData("same-dense-gzip-earliest.h5ad")]
    [InlineData("same-csr-growing-latest.h5ad")]
    [InlineData("counts-in-raw.h5ad")]
    public Task FileOfH5py_NeverCrashesOrHangs(string name) => Task.Run(() =>
        Assert.InRange(ReadDamaged(samples[name]).Count, 1, Trials - 1));

    [SkippableTheory]
    [InlineData("same-v3.h5")]
    [InlineData("same-plain.loom")]
    [InlineData("same-csr-plain-latest.h5ad")]
    public void TruncatedFile_IsRefused(string name)
    {
        using var folder = new ScratchFolder();
        var bytes = File.ReadAllBytes(samples[name]);
        foreach (var length in Enumerable.Range(0, 130).Concat(Enumerable.Range(0, 50).Select(i => bytes.Length - 1 - 97 * i)))
        {
            File.WriteAllBytes(folder[name], bytes.AsSpan(0, length));
            Assert.Throws<InputException>(() => CountSources.Open(folder[name]));
        }
    }

    /// <summary>The matrices of those damaged copies that were not refused.</summary>
    private static List<List<Entry>> ReadDamaged(string path)
    {
        using var folder = new ScratchFolder();
        var (whole, copy) = (File.ReadAllBytes(path), folder[Path.GetFileName(path)]);
        var (random, matrices) = (new SeededRandom(1, "damage"), new List<List<Entry>>());
        for (var trial = 0; trial < Trials; trial++)
        {
            var bytes = whole.ToArray();
            // Half the trials aim at the start, where most of the structure is.
            var place = random.Next(trial % 2 == 0 ? Math.Min(bytes.Length, 4096) : bytes.Length);
            var filler = trial % 9 == 0 ? byte.MinValue : byte.MaxValue;
            if (trial % 3 == 0) bytes.AsSpan(place, Math.Min(8, bytes.Length - place)).Fill(filler);
            else bytes[place] ^= (byte)(1 << random.Next(8));
            File.WriteAllBytes(copy, bytes);
            try
            {
                matrices.Add(H5pySamples.Read(CountSources.Open(copy, new(FeatureType: "all")), threads: 1 + trial % 2));
            }
            catch (InputException error)
            {
                Assert.StartsWith(copy, error.Message);
            }
        }
        return matrices;
    }
}
