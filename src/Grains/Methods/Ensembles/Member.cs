using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Members;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Ensembles;

/// <summary>The words of <c>--members</c>.</summary>
internal enum MemberKind
{
    Sc3 = 0,
    Cidr = 1,
    Seurat = 2,
    Tsne = 3,
}

/// <summary>The options of SAFE's and SAME's <c>individual_clustering</c>, with their defaults.</summary>
internal sealed record MemberOptions
{
    public MemberKind[] Kinds { get; init; } = Enum.GetValues<MemberKind>();

    public bool GeneFilter { get; init; }

    public int SvmMax { get; init; } = 5000;

    public bool SmoothImputation { get; init; }

    /// <summary>Seurat's; by default CIDR's number, or without CIDR those above the noise.</summary>
    public int? Components { get; init; }

    public double Resolution { get; init; } = 0.9;

    public int SeuratMinCells { get; init; } = 200;

    public double SmallResolution { get; init; } = 1.2;

    /// <summary>For t-SNE; by default all.</summary>
    public int? VariableGenes { get; init; }
}

/// <summary>One method's clustering of the sampled cells.</summary>
/// <param name="Kind">The method.</param>
/// <param name="Labels">Null if it was left out.</param>
/// <param name="Account">What it did, or why it was left out, as a sentence.</param>
internal sealed record Member(MemberKind Kind, Clustering? Labels, string Account)
{
    /// <summary>CIDR's number of them.</summary>
    public int? Components { get; init; }

    public static Member Of(MemberKind kind, int[] labels, string account) =>
        new(kind, PartialLabels.ToClustering(labels), account);

    /// <summary>A refusal would end the job, so data that do not suit one member become its result.</summary>
    public static Member Attempt(MemberKind kind, Func<Member> work)
    {
        try
        {
            return work();
        }
        catch (UnsuitableDataException problem)
        {
            return new(kind, null, problem.Message);
        }
    }

    public string Word() => Kind.ToString().ToLowerInvariant();
}

/// <summary>The input's numbers for the sampled cells, and whether they are counts.</summary>
internal sealed record MemberInput(Artifact<PackedColumns>[] Pieces, bool Counts)
{
    public static async Task<MemberInput> OfAsync(JobContext job, Prepared cells, CellSample sample) => new(
        await job.RunAllAsync(
            cells.Data.Raw().Blocks().Select(block => new PickCells(block, sample.Cells.Labels, cells.Quality?.Genes))),
        cells.Data.Values == Formats.Inputs.ValueKind.Counts);

    public LogExpression Open(StepContext context) =>
        LogExpression.Of(context.LoadEach(Pieces).Select(piece => piece.AsMatrix()).ToArray().Bind(Axis.Columns), Counts);
}

[Kind("pick-cells", 1)]
internal sealed record PickCells(CellBlock Block, Artifact<Grouping> Cells, Artifact<GeneList>? Genes)
    : BlockStep<PackedColumns>(Block)
{
    protected override PackedColumns Run(StepContext context)
    {
        var values = Block.Open(context).Subset(Axis.Columns, Block.Members(context.Load(Cells))[0]);
        return PackedColumns.Of(Genes is null ? values : values.Subset(Axis.Rows, context.Load(Genes).Rows));
    }
}
