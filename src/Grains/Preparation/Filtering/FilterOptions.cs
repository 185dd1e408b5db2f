namespace ScClust.Grains.Preparation.Filtering;

/// <summary>A fixed limit holds under <c>--qc none</c> too, and takes the place of the outlier rule on its side.</summary>
internal sealed record FilterOptions
{
    public double Mads { get; init; } = 3;

    public double? MinCounts { get; init; }

    public double? MaxCounts { get; init; }

    public int? MinFeatures { get; init; }

    public int? MaxFeatures { get; init; }

    public double? MaxMitoShare { get; init; }

    /// <summary>A gene detected in fewer cells is left out.</summary>
    public int MinCells { get; init; }

    /// <summary>By default they are known by their names.</summary>
    public string[]? MitoGenes { get; init; }

    public string[]? ControlAntibodies { get; init; }
}
