namespace ScClust.Numerics.Blocks;

/// <summary>How much a block of cells, such as a batch, counts beside the others.</summary>
public enum WeightPolicy
{
    /// <summary>By its size between two bounds, so that large blocks count alike and tiny ones little.</summary>
    Variable = 0,

    /// <summary>Every block that has cells counts alike.</summary>
    Equal = 1,

    /// <summary>By its size, as if there were no blocks.</summary>
    None = 2,
}

/// <summary>A weight policy; the defaults are those of libscran 1.0.</summary>
/// <param name="Policy">The rule.</param>
/// <param name="Lower">Under the variable rule, a smaller block has no weight.</param>
/// <param name="Upper">Under the variable rule, a block of this size or more has full weight.</param>
public sealed record BlockWeightOptions(WeightPolicy Policy = WeightPolicy.Variable, double Lower = 0, double Upper = 1000);

/// <summary>Weighs blocks of cells and averages their statistics.</summary>
public static class BlockWeights
{
    /// <summary>The weight of each block.</summary>
    public static double[] Of(ReadOnlySpan<int> sizes, BlockWeightOptions options)
    {
        if (!(options.Lower >= 0 && options.Lower <= options.Upper))
            throw new ArgumentException("The bounds must rise from 0 or more.", nameof(options));
        return Array.ConvertAll(sizes.ToArray(), size => options.Policy switch
        {
            WeightPolicy.None => size,
            WeightPolicy.Equal => Math.Sign(size),
            _ => size == 0 || size < options.Lower ? 0
                : size >= options.Upper ? 1
                : (size - options.Lower) / (options.Upper - options.Lower),
        });
    }

    /// <summary>The weighted mean at each position. NaN values are skipped, and give NaN if nothing else is left.</summary>
    public static double[] Average(IReadOnlyList<double[]> vectors, ReadOnlySpan<double> weights)
    {
        ArgumentOutOfRangeException.ThrowIfZero(vectors.Count);
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Length, vectors.Count);
        double[] sums = new double[vectors[0].Length], totals = new double[vectors[0].Length];
        for (var block = 0; block < weights.Length; block++)
        {
            var (values, weight) = (vectors[block], weights[block]);
            ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, sums.Length);
            for (var i = 0; i < sums.Length && weight != 0; i++)
                if (!double.IsNaN(values[i])) (sums[i], totals[i]) = (sums[i] + weight * values[i], totals[i] + weight);
        }
        return [.. sums.Zip(totals, (sum, total) => sum / total)];
    }
}
