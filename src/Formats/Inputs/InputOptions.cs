namespace ScClust.Formats.Inputs;

/// <summary>The words of <c>--values</c>.</summary>
internal enum ValuesOption
{
    Auto,
    Counts,
    Lognorm,
    Features,
    Distances,
}

/// <summary>The words of <c>--cells-in</c>.</summary>
internal enum CellsIn
{
    Auto,
    Rows,
    Columns,
}

/// <summary>The words of <c>--na</c>. Skipping leaves out each gene or feature that has a missing value.</summary>
internal enum NaOption
{
    Refuse,
    Skip,
    Zero,
}

/// <summary>What the user has said about the input.</summary>
/// <param name="Values">What the numbers are.</param>
/// <param name="CellsIn">Which way round the matrix is.</param>
/// <param name="Layer">Which matrix of a file that has several; chosen with a note if null.</param>
/// <param name="Genome">The one genome to keep; all if null.</param>
/// <param name="FeatureType">The type of rows to keep, or "all"; the genes if null.</param>
/// <param name="Na">What to do about missing values.</param>
internal sealed record InputOptions(
    ValuesOption Values = ValuesOption.Auto, CellsIn CellsIn = CellsIn.Auto, string? Layer = null, string? Genome = null,
    string? FeatureType = null, NaOption Na = NaOption.Refuse)
{
    public const string NaRemedy = "Add --na skip to leave out genes or features with missing values, or --na zero.";

    /// <summary>For formats with one matrix, so that the option is not ignored in silence.</summary>
    public void RefuseLayer(string path)
    {
        if (Layer is not (null or "X")) throw new InputException($"{path}: the input has no layers. Leave out --layer.");
    }
}
