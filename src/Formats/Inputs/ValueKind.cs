namespace ScClust.Formats.Inputs;

/// <summary>What the numbers of an input are.</summary>
internal enum ValueKind
{
    /// <summary>Reads or UMIs. Estimated ones have fractions.</summary>
    Counts,

    /// <summary>TPM, FPKM or the like: divided by depth, and still to be logged.</summary>
    Normalised,

    LogNormalised,

    /// <summary>Centred or corrected expression, with negative values.</summary>
    Scaled,

    /// <summary>Coordinates that are clustered as given.</summary>
    Features,

    /// <summary>A square matrix of distances between cells.</summary>
    Distances,

    /// <summary>No numbers at all: the metadata are clusterings of the cells.</summary>
    Labels,
}

internal static class ValueKinds
{
    /// <summary>The word that inspect prints; that of <c>--values</c> where there is one.</summary>
    public static string Word(this ValueKind kind) =>
        kind == ValueKind.LogNormalised ? "lognorm" : kind.ToString().ToLowerInvariant();

    public static bool AllowsNegative(this ValueKind kind) => kind is not (ValueKind.Counts or ValueKind.Normalised);

    /// <summary>Why a value cannot be of this kind, with the remedy, to follow "has"; null if it can.</summary>
    public static string? Problem(this ValueKind kind, double value) =>
        !double.IsFinite(value) ? "a value that is not finite. Export raw counts."
        : Math.Abs(value) > CountSource.MaxValue ? "a value above 10^15. Export raw counts."
        : value < 0 && !kind.AllowsNegative()
            ? "a negative value, which counts cannot have. Export raw counts, or add --values lognorm or --values features."
        : null;
}
