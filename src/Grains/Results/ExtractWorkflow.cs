using System.Runtime.InteropServices;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Results;

/// <summary>Some cells of an input, in their order. A piece may be empty.</summary>
internal sealed record Extract(Dataset Data, Artifact<PackedColumns>[] Pieces);

/// <summary>Copies the values of the cells that are in any group, as given or as they were analysed.</summary>
[Kind("extract", 1)]
internal sealed record ExtractWorkflow(Dataset Data, PreparationOptions Preparation, Artifact<Grouping> Cells, bool Normalised)
    : Workflow
{
    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        var values = Normalised ? (await Prepared.FromAsync(job, Data, Preparation, fewestCells: 1)).Values : Data.Raw();
        var pieces = await job.StageAsync(
            "Extracting", job => job.RunAllAsync(values.Blocks().Select(block => new CopyCells(block, Cells))));
        return (await job.RunAsync(new ListPieces(new(Data, pieces)))).Key;
    }
}

/// <summary>Computed values are rounded to single precision, which halves every file and loses nothing that counts.</summary>
[Kind("copy-cells", 1)]
internal sealed record CopyCells(CellBlock Block, Artifact<Grouping> Cells) : BlockStep<PackedColumns>(Block)
{
    protected override PackedColumns Run(StepContext context)
    {
        var (matrix, groups) = (Block.Open(context), Block.Of(context.Load(Cells).Labels));
        int[] cells = [.. Enumerable.Range(0, Block.Cells).Where(cell => groups[cell] != Grouping.None)];
        var (reader, exact) = (matrix.Read(Axis.Columns, order: cells), Block.Normaliser is AsGiven);
        List<int> offsets = [0], rows = [];
        List<double> values = [];
        foreach (var cell in cells)
        {
            var entries = reader.Sparse(cell);
            for (var i = 0; i < entries.Count; i++)
            {
                if (entries.Values[i] == 0) continue;
                rows.Add(entries.Indices[i]);
                values.Add(exact ? entries.Values[i] : (float)entries.Values[i]);
            }
            offsets.Add(rows.Count);
        }
        return PackedColumns.Pack(matrix.Rows, [.. offsets], CollectionsMarshal.AsSpan(rows), CollectionsMarshal.AsSpan(values));
    }
}

[Kind("list-pieces", 1)]
internal sealed record ListPieces(Extract Extract) : GatherStep<Extract>
{
    protected override Extract Run(StepContext context) => Extract;
}
