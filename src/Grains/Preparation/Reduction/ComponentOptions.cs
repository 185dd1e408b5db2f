using ScClust.Numerics.Pca;
using ScClust.Numerics.Regression;

namespace ScClust.Grains.Preparation.Reduction;

/// <summary>The words of <c>--scaling</c>: what a gene is divided by.</summary>
internal enum ScalingMode
{
    /// <summary>The deviation of its noise.</summary>
    Trend = 0,

    /// <summary>Its own deviation, as in Seurat.</summary>
    Unit = 1,

    /// <summary>Nothing, as in scran.</summary>
    None = 2,
}

internal sealed record ComponentOptions
{
    public const int MostByRule = 50;

    public ScalingMode Scaling { get; init; }

    public bool Centre { get; init; } = true;

    /// <summary>By default 10 for what is scaled here, and none for the rest.</summary>
    public double? Cap { get; init; }

    /// <summary>By default those above the noise, or up to the elbow.</summary>
    public int? Count { get; init; }

    public bool Elbow { get; init; }

    public ScalingOptions Standardising(bool residuals) => new(
        Scaling != ScalingMode.None,
        Cap ?? (Scaling == ScalingMode.Unit || (Scaling == ScalingMode.Trend && !residuals) ? 10 : double.PositiveInfinity),
        Centre);

    public PcaOptions Fitting(bool residuals) => new(
        MaxComponents: Count ?? MostByRule, MinComponents: Math.Min(5, Count ?? 5),
        NoiseMargin: Count is null && !Elbow ? 1.02 : 0,
        Tolerance: Count is null ? 1e-3 : 1e-5, Recentre: Centre && Scaling != ScalingMode.Unit,
        NoiseCeiling: Scaling != ScalingMode.None || residuals ? 1 : double.PositiveInfinity);
}

/// <summary>What a PCA does about batches.</summary>
/// <param name="Levels">Whether each has its own means.</param>
/// <param name="Weighted">Whether they are weighed.</param>
/// <param name="KeepShifts">Whether the scores keep the differences between those means.</param>
internal sealed record Blocking(bool Levels = false, bool Weighted = false, bool KeepShifts = false);
