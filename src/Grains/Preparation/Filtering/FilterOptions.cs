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

    /// <summary>CONCLUS's rules, in place of those by MADs.</summary>
    public QuartileRules? Quartiles { get; init; }
}

/// <param name="GeneCells">A gene must be detected in more of the kept cells.</param>
/// <param name="CodingGenes">The ids of the protein-coding genes, if they are known.</param>
/// <param name="DroppedGenes">The ids of genes to leave out after the cells are filtered.</param>
internal sealed record QuartileRules(int GeneCells = 10, string[]? CodingGenes = null, string[]? DroppedGenes = null);
