using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation.Filtering;
using ScClust.Grains.Preparation.Normalising;
using ScClust.Grains.Preparation.Reduction;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Preparation;

/// <summary>An input after quality control and normalisation.</summary>
/// <param name="Data">The input.</param>
/// <param name="Options">How it was prepared.</param>
/// <param name="Quality">Null for values that say nothing of quality, such as features.</param>
/// <param name="Kept">One group: the cells to cluster. Points and methods' columns list these cells alone, in input
/// order.</param>
/// <param name="Values">Normalised values, of all cells.</param>
internal sealed record Prepared(Dataset Data, PreparationOptions Options, Quality? Quality, Groups Kept, Expression Values)
{
    public int Cells => Kept.Sizes[0];

    /// <summary>The batches of the kept cells.</summary>
    public Factor? Batches { get; init; }

    /// <summary>How the genes were normalised.</summary>
    public Normalised Genes { get; init; } = Normalised.AsGiven;

    /// <summary>How the antibodies were, if the input has both.</summary>
    public Normaliser? Antibodies { get; init; }

    /// <summary>What is regressed out before PCA.</summary>
    public Artifact<CellCovariates>? Covariates { get; init; }

    /// <summary>Whether components stay in the pieces in which they are computed.</summary>
    public bool InPieces { get; init; }

    public Artifact<Supplement>[] Supplements { get; init; } = [];

    /// <summary>The input's numbers, with the rows that were filtered or are no genes as zeros.</summary>
    public Expression Counts() => Through(new AsGiven());

    /// <summary>The same, normalised in some way.</summary>
    public Expression Through(Normaliser normaliser) => Data.Raw() with { Normaliser = OnRows.Of(Quality?.Genes, normaliser) };

    public static async Task<Prepared> FromAsync(JobContext job, Dataset data, PreparationOptions options, int fewestCells)
    {
        var cells = await FilteredAsync(job, data, options);
        if (cells.Cells < fewestCells)
            throw new InputException(cells.Cells == data.Cells
                ? $"The input has {data.Cells} cells, and this needs at least {fewestCells}. Give more cells; if the matrix is "
                    + "transposed, set --cells-in."
                : $"Only {cells.Cells} of {data.Cells:N0} cells pass quality control, and this needs at least {fewestCells}. "
                    + "Give more cells, loosen any limits, or use --qc none.");
        if (options.Batch is { } batch) cells = cells with { Batches = await batch.FindAsync(job, data, cells.Kept) };

        var method = options.Normalisation
            ?? (data.Values is ValueKind.Counts or ValueKind.Normalised ? new LogNormalise() : null);
        var genes = method is null ? Normalised.AsGiven : await method.FitAsync(job, cells);
        var antibodies = cells.Quality?.Antibodies is { } rows ? await AntibodyValues.FitAsync(job, data, rows, genes) : null;
        var values = cells.Through(genes.Values);
        cells = cells with
        {
            Values = antibodies is null ? values : values with { Normaliser = new TwoModalities(values.Normaliser, antibodies) },
            Genes = genes,
            Antibodies = antibodies,
            Supplements = [.. cells.Supplements, .. genes.Supplements],
        };
        return await CovariateSteps.AddAsync(job, cells);
    }

    /// <summary>Quality control alone.</summary>
    public static async Task<Prepared> FilteredAsync(JobContext job, Dataset data, PreparationOptions options)
    {
        if (options.Problem(data.Values) is { } problem) throw new InputException(problem);
        if (data.Values is not (ValueKind.Counts or ValueKind.Normalised or ValueKind.LogNormalised))
            return new(data, options, Quality: null, await job.FetchAsync(new KeepAllCells(data.Cells)), data.Raw());
        var quality = await QualityControl.RunAsync(job, data, options);
        return new(data, options, quality, quality.Kept, data.Raw()) { Supplements = [quality.Supplement] };
    }
}

[Kind("keep-all-cells", 1)]
internal sealed record KeepAllCells(int Cells) : GatherStep<Groups>
{
    protected override Groups Run(StepContext context) => Groups.Save(context, 0, Grouping.Of(Partition.Whole(Cells)));
}
