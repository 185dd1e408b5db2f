using ScClust.Numerics.Blocks;

namespace ScClust.Numerics.Markers;

/// <summary>How groups are compared.</summary>
/// <param name="Blocks">
/// Groups are compared within each of so many blocks, and the effects averaged. Cells are then labelled by their stratum:
/// group × blocks + block.
/// </param>
/// <param name="Threshold">A log fold change, 0 or more, that Cohen's d and the AUC take off the first group's values.</param>
/// <param name="Weights">Of a stratum, by its size. A block counts by the product of those of the two groups.</param>
public sealed record MarkerOptions(int Blocks = 1, double Threshold = 0, BlockWeightOptions? Weights = null)
{
    internal int GroupsAmong(int strata) => Blocks > 0 && strata % Blocks == 0 && Threshold >= 0
        ? strata / Blocks
        : throw new ArgumentException($"Each of {Blocks} blocks needs a stratum of every group, and the threshold be 0 or more.");

    internal double[] WeightsOf(int[] sizes) => BlockWeights.Of(sizes, Blocks == 1 ? new(WeightPolicy.Equal) : Weights ?? new());

    /// <summary>A group's mean over the blocks of something that each stratum has.</summary>
    internal double[] Average(int[] sizes, int group, Func<int, double[]> of) => BlockWeights.Average(
        [.. Enumerable.Range(group * Blocks, Blocks).Select(of)], WeightsOf(sizes).AsSpan(group * Blocks, Blocks));
}
