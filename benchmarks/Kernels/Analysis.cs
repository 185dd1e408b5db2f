using BenchmarkDotNet.Attributes;
using ScClust.Numerics;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.GraphConsensus;
using ScClust.Numerics.Graphs;
using ScClust.Numerics.Maps;
using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Pca;
using ScClust.Numerics.Regression;
using ScClust.Numerics.Sampling;

namespace ScClust.Kernels;

/// <summary>The hot kernels of an analysis, on 20,000 cells.</summary>
public class Analysis
{
    private const int Cells = 20_000, Genes = 2000, Dimensions = 30, Clouds = 10, Clusterings = 100, Epochs = 200;

    private ScaledCells? _cells;
    private Points? _points;
    private WeightedGraph? _graph;
    private LabelPatterns? _patterns;

    [GlobalSetup]
    public void Prepare()
    {
        var random = new SeededRandom(0, "benchmark", 0);
        _points = new(Dimensions, [.. Enumerable.Range(0, Cells * Dimensions)
            .Select(at => (float)random.NextNormal() + (at % Dimensions == at / Dimensions % Clouds ? 6 : 0))]);
        var index = GraphReplicates.Index(_points, byDirection: false, seed: 0);
        _graph = SubsampleGraph.Build(index.SearchRange(0, Cells), Arrays.Sequence(Cells), size: 20);
        _patterns = LabelPatterns.Of([.. Enumerable.Range(0, Clusterings).Select(_ =>
            new Clustering(Clouds, [.. Enumerable.Range(0, Cells).Select(_ => (ushort)random.Next(Clouds))]))]);

        // Each cell has a tenth of the genes.
        const int Detected = Genes / 10;
        ushort[] genes = [.. Enumerable.Range(0, Cells * Detected).Select(at => (ushort)(at % Detected * 10 + random.Next(10)))];
        _cells = new(
            Genes, Design.Mean(Cells), new double[Genes], [.. Enumerable.Range(0, Cells + 1).Select(cell => cell * Detected)],
            genes, Array.ConvertAll(genes, _ => (float)random.NextDouble()));

        const string Peak = nameof(Hardware.FmaPeak), Bandwidth = nameof(Hardware.MemoryBandwidth);
        Work.Of[nameof(GramMatrix)] = new(genes.Length * (Genes / 2.0), "multiply-adds", Peak);
        Work.Of[nameof(ExactNeighbours)] = new((double)Cells * Cells * Dimensions, "multiply-adds", Peak);
        Work.Of[nameof(IndexedNeighbours)] = new(Cells * 40.0, "neighbours") { Remark = $", recall {Recall():0.000}" };
        Work.Of[nameof(LeidenLadder)] = new(_graph.Offsets[^1] / 2.0, "edges");
        Work.Of[nameof(CoClusteringTiles)] = new((double)Cells * Cells * Clusterings, "bytes of labels", Bandwidth);
        Work.Of[nameof(Map)] = new((double)Cells * Epochs, "cell epochs");
    }

    [Benchmark]
    public Gram GramMatrix() => Gram.Of([_cells!]);

    [Benchmark]
    public NeighbourLists ExactNeighbours() => NearestNeighbours.Find(_points!, new(40, Recall: 1));

    [Benchmark]
    public NeighbourLists IndexedNeighbours() => NearestNeighbours.Find(_points!, new(40));

    [Benchmark]
    public Partition[] LeidenLadder() => Leiden.Ladder(_graph!, GraphReplicates.Ladder, new(0, "leiden", 0));

    [Benchmark]
    public void CoClusteringTiles()
    {
        foreach (var tile in PatternTile.Cover(_patterns!))
            for (var row = 0; row < _patterns!.Count; row++) tile.Compare(_patterns[row]);
    }

    [Benchmark]
    public UmapModel Map() => Umap.Fit(_points!, new(Epochs: Epochs));

    private double Recall()
    {
        var (exact, found) = (ExactNeighbours(), IndexedNeighbours());
        return found.Indices.Index().Average(own => exact.Of(own.Index / found.Width).Contains(own.Item) ? 1.0 : 0);
    }
}
