namespace ScClust.Numerics.QualityControl;

/// <summary>The rules that a cell fails.</summary>
[Flags]
public enum FilterReasons : short
{
    /// <summary>The cell is kept.</summary>
    None = 0,

    /// <summary>Its total count is below the limit.</summary>
    LowTotal = 1,

    /// <summary>It has fewer detected genes than the limit.</summary>
    FewGenes = 2,

    /// <summary>Its mitochondrial share is above the limit.</summary>
    HighMitochondrialShare = 4,

    /// <summary>It has no counts, or is an empty droplet of a raw matrix.</summary>
    Empty = 8,

    /// <summary>Its total count is above the limit.</summary>
    HighTotal = 16,

    /// <summary>It has more detected genes than the limit.</summary>
    ManyGenes = 32,

    /// <summary>It has fewer detected antibodies than the limit.</summary>
    FewAntibodies = 64,

    /// <summary>Its total of control antibodies is above the limit.</summary>
    HighControls = 128,

    /// <summary>The count of its commonest guide is below the limit.</summary>
    WeakGuide = 256,

    /// <summary>Its share of counts in protein-coding genes is below the limit.</summary>
    LowCodingShare = 512,
}
