using ScClust.Formats.Inputs;
using ScClust.Grains.Preparation.Batches;
using ScClust.Grains.Preparation.Filtering;
using ScClust.Grains.Preparation.Normalising;
using ScClust.Grains.Preparation.Reduction;

namespace ScClust.Grains.Preparation;

/// <summary>The words of <c>--qc</c>.</summary>
internal enum QcMode
{
    Auto = 0,
    None = 1,
}

/// <summary>
/// The choices that every method shares on the way from counts to points. run.json keeps them, so that a result can be reopened:
/// never rename a field here or in the records that it holds, and give a new one a default.
/// </summary>
/// <param name="Qc">Whether to filter outlying cells.</param>
internal sealed record PreparationOptions(QcMode Qc = QcMode.Auto)
{
    public FilterOptions Filters { get; init; } = new();

    /// <summary>By default, counts are log-normalised and other values are taken as given.</summary>
    public NormalisationMethod? Normalisation { get; init; }

    public GeneOptions Genes { get; init; } = new();

    public CovariateOptions Covariates { get; init; } = new();

    public ComponentOptions Components { get; init; } = new();

    public BatchOptions? Batch { get; init; }

    public long Seed { get; init; }

    /// <summary>Why these choices make no sense for such values, or null.</summary>
    public string? Problem(ValueKind values)
    {
        var expression = values is not (ValueKind.Features or ValueKind.Distances or ValueKind.Labels);
        var unfit = Filters != new FilterOptions() && (!expression || values == ValueKind.Scaled) ? "the filters"
            : Normalisation?.Accepts(values) == false ? "this normalisation"
            : Genes is { Ranking: GeneRanking.Vst, List: null } && values == ValueKind.Scaled ? "--gene-ranking vst"
            : expression ? null
            : Batch is not null ? "--batch"
            : Genes != new GeneOptions() ? "the choice of genes"
            : Covariates != new CovariateOptions() ? "regression and the cell cycle"
            : Components != new ComponentOptions() ? "scaling and components"
            : null;
        return unfit is null
            ? null
            : $"The input's values were read as {values.Word()}, which does not suit {unfit}. Give counts, or leave that out.";
    }
}
