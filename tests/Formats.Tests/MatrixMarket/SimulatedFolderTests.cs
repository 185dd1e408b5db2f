using ScClust.Formats.Inputs;
using ScClust.Formats.MatrixMarket;
using ScClust.Numerics.Simulation;

namespace ScClust.Formats.Tests.MatrixMarket;

public sealed class SimulatedFolderTests : IDisposable
{
    private static readonly SimulationOptions Options = new(Cells: 700, Genes: 300, Types: 4, Depth: 1500, Seed: 3);
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Write_GivesAFolderThatReadsBackAsSimulated(int threads)
    {
        var entries = SimulatedFolder.Write(_scratch.Root, Options, threads: threads);
        var simulator = new CountSimulator(Options);
        var expected = TenXSample.Entries([simulator.Counts(0, Options.Cells)]);
        var source = CountSources.Open(_scratch.Root);

        Assert.True(expected.SequenceEqual(TenXSample.Entries(TenXSample.Chunks(source, new()))));
        Assert.Equal(expected.Count, entries);
        Assert.Equal(simulator.GeneSymbols, source.GeneSymbols);
        Assert.Empty(source.Notes);
        Assert.Equal(
            source.CellNames.Select((name, cell) => $"{name}\ttype{simulator.Cell(cell).Type + 1}").Prepend("cell\tlabel"),
            File.ReadLines(_scratch["labels.tsv"]));
    }

    [Fact]
    public void Write_ReplacesAUsersMatrixOnlyByForce()
    {
        File.WriteAllText(_scratch["matrix.mtx"], "mine");
        Assert.Throws<InputException>(() => SimulatedFolder.Write(_scratch.Root, Options));
        Assert.Equal([_scratch["matrix.mtx"]], Directory.GetFileSystemEntries(_scratch.Root));

        SimulatedFolder.Write(_scratch.Root, Options, force: true);
        Assert.Empty(CountSources.Open(_scratch.Root).Notes);
    }

    [Fact]
    public void Write_LeavesNothingWhenInterrupted()
    {
        using var cancel = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(
            () => SimulatedFolder.Write(_scratch["new"], Options, progress: _ => cancel.Cancel(), cancellation: cancel.Token));
        Assert.Empty(Directory.GetFileSystemEntries(_scratch.Root));
    }

    [Fact]
    public void Write_RefusesImpossibleOptions() =>
        Assert.Contains("cells = 0", Assert.Throws<InputException>(() => SimulatedFolder.Write(_scratch.Root, new(0))).Message);
}
