using ScClust.Formats.Results;
using ScClust.Formats.Tables;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Results;

/// <summary>The values by which a map can be coloured: a few hundred genes in the cells that it shows.</summary>
internal static class MapGenes
{
    /// <summary>One pass over the chunks, in which only the shown cells are read.</summary>
    public static async Task<Artifact<MapSample>> RunAsync(JobContext job, Prepared cells, Artifact<MapChoice> choice) =>
        await job.RunAsync(new JoinMapGenes(
            await job.RunAllAsync(cells.Values.Blocks().Select(block => new ReadMapGenes(block, choice))), choice,
            cells.Data.GeneNames));

    /// <summary>The rows of the genes of those names, in their order.</summary>
    public static int[] Rows(GeneNames names, string[] wanted) =>
        wanted is [] ? [] : [.. wanted.SelectMany(new GeneIndex(names.Ids, names.Symbols).Find).Distinct()];
}

/// <summary>Cells and genes, both ascending.</summary>
internal sealed record MapChoice(int[] Cells, int[] Genes);

[Kind("choose-map-genes", 1)]
internal sealed record ChooseMapGenes(
    Artifact<Grouping> Kept, Artifact<Grouping> Clusters, Artifact<RankedMarkers> Markers, Artifact<GeneNames> Names,
    string[] Wanted,
    long Seed) : GatherStep<MapChoice>
{
    // Each gene takes up to 40 kB of the page.
    private const int MostMarkers = 300, MostPerCluster = 20;

    protected override MapChoice Run(StepContext context)
    {
        var (kept, clusters, markers) = (context.Load(Kept).Members()[0], context.Load(Clusters), context.Load(Markers).Clusters);
        var each = Math.Clamp(MostMarkers / markers.Length, 1, MostPerCluster);
        return new(
            MapSample.Draw(kept, clusters with { Labels = Arrays.Gather<int>(clusters.Labels, kept) }, Seed),
            [.. markers.SelectMany(own => own.Genes.Take(each)).Union(MapGenes.Rows(context.Load(Names), Wanted)).Order()]);
    }
}

/// <summary>The values of one block's shown cells, gene after gene.</summary>
internal sealed record MapValues(int Cells, float[] Values);

[Kind("read-map-genes", 1)]
internal sealed record ReadMapGenes(CellBlock Block, Artifact<MapChoice> Choice) : BlockStep<MapValues>(Block)
{
    protected override MapValues Run(StepContext context)
    {
        var (shown, genes) = context.Load(Choice);
        int[] cells = [.. shown.Select(cell => cell - Block.Start).Where(cell => cell >= 0 && cell < Block.Cells)];
        var values = new float[genes.Length * cells.Length];
        if (values is []) return new(cells.Length, values);
        var reader = Block.Open(context).Subset(Axis.Rows, genes).Read(Axis.Columns, order: cells);
        for (var cell = 0; cell < cells.Length; cell++)
        {
            var entries = reader.Sparse(cells[cell]);
            for (var i = 0; i < entries.Count; i++) values[entries.Indices[i] * cells.Length + cell] = (float)entries.Values[i];
        }
        return new(cells.Length, values);
    }
}

[Kind("join-map-genes", 1)]
internal sealed record JoinMapGenes(Artifact<MapValues>[] Blocks, Artifact<MapChoice> Choice, Artifact<GeneNames> Names)
    : GatherStep<MapSample>
{
    protected override MapSample Run(StepContext context)
    {
        var (blocks, choice, names) = (context.LoadEach(Blocks).ToArray(), context.Load(Choice), context.Load(Names));
        float[] Values(int gene) =>
            Arrays.Concat(blocks.Select(block => block.Values[(gene * block.Cells)..((gene + 1) * block.Cells)]));
        return new(choice.Cells,
            [.. choice.Genes.Select((row, gene) => SampledGene.Of(names.Ids[row], names.Symbols[row], Values(gene)))]);
    }
}
