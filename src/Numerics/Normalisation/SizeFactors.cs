using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Blocks;

namespace ScClust.Numerics.Normalisation;

/// <summary>How size factors are centred when cells come in blocks.</summary>
public enum BlockCentring
{
    /// <summary>
    /// All by the lowest block mean: deep blocks are scaled down to the shallowest, and blocks stay comparable.
    /// </summary>
    Lowest = 0,

    /// <summary>Each block by its own mean.</summary>
    PerBlock = 1,
}

/// <summary>The kinds of factor by which counts cannot be divided.</summary>
[Flags]
public enum FactorFaults
{
    /// <summary>All factors are finite and positive.</summary>
    None = 0,

    /// <summary>Some factor is below zero.</summary>
    Negative = 1,

    /// <summary>Some factor is zero.</summary>
    Zero = 2,

    /// <summary>Some factor is NaN.</summary>
    NotANumber = 4,

    /// <summary>Some factor is infinitely large.</summary>
    Infinite = 8,

    /// <summary>Every kind.</summary>
    All = Negative | Zero | NotANumber | Infinite,
}

/// <summary>How a pseudo-count is chosen; the defaults are those of libscran 1.0.</summary>
/// <param name="Quantile">The share of cells at either end whose factors are disregarded.</param>
/// <param name="MostBias">The largest false log fold change that depth alone may cause between the others.</param>
/// <param name="Minimum">The smallest pseudo-count.</param>
public sealed record PseudoCountOptions(double Quantile = 0.05, double MostBias = 0.1, double Minimum = 1);

/// <summary>The number by which each cell's counts are divided.</summary>
public static class SizeFactors
{
    /// <summary>
    /// Divides by the mean of the finite positive values, if there are any. Given the totals of all cells, this gives scran's
    /// library size factors.
    /// </summary>
    /// <param name="factors">One for each cell.</param>
    /// <param name="blocks">Each cell's block, if any. A cell in none (negative) counts towards no mean.</param>
    /// <param name="centring">Which block's mean divides a cell. Cells in no block take the lowest.</param>
    public static double[] Centre(
        ReadOnlySpan<double> factors, ReadOnlySpan<int> blocks = default, BlockCentring centring = BlockCentring.Lowest)
    {
        var (given, members) = (factors.ToArray(), BlockMembers.Of(blocks, factors.Length));
        var means =
            Array.ConvertAll(members, cells => cells.Select(cell => given[cell]).Where(IsUsable).DefaultIfEmpty().Average());
        var centred = Divide(given, means.Where(IsUsable).DefaultIfEmpty(1).Min());
        for (var block = 0; block < means.Length && centring == BlockCentring.PerBlock; block++)
            foreach (var cell in members[block]) centred[cell] = given[cell] / (means[block] > 0 ? means[block] : 1);
        return centred;
    }

    /// <summary>Factors that bring each cell to the same total, as Seurat does with 10,000. Chunks need not be joined.</summary>
    public static double[] ToTarget(ReadOnlySpan<double> totals, double target) => IsUsable(target)
        ? Divide(totals, target)
        : throw new ArgumentOutOfRangeException(nameof(target), target, "The target total must be finite and positive.");

    /// <summary>The kinds of fault among the factors.</summary>
    public static FactorFaults Validate(ReadOnlySpan<double> factors)
    {
        var faults = FactorFaults.None;
        foreach (var factor in factors) faults |= FaultOf(factor);
        return faults;
    }

    /// <summary>
    /// Replaces faulty factors of the given kinds: negative and zero ones by the smallest usable factor, NaN by 1 and infinite
    /// ones by the largest.
    /// </summary>
    public static double[] Sanitise(ReadOnlySpan<double> factors, FactorFaults repair = FactorFaults.All)
    {
        double[] given = factors.ToArray(), usable = [.. given.Where(IsUsable).DefaultIfEmpty(1)];
        var (smallest, largest) = (usable.Min(), usable.Max());
        if ((Validate(given) & repair).HasFlag(FactorFaults.NotANumber)) largest = Math.Max(largest, 1);
        return Array.ConvertAll(given, factor => (FaultOf(factor) & repair) switch
        {
            FactorFaults.Negative or FactorFaults.Zero => smallest,
            FactorFaults.NotANumber => 1,
            FactorFaults.Infinite => largest,
            _ => factor,
        });
    }

    /// <summary>The pseudo-count that bounds the bias of log values between shallow and deep cells (Lun 2018).</summary>
    /// <param name="factors">Centred factors.</param>
    /// <param name="options">The bound.</param>
    public static double ChoosePseudoCount(ReadOnlySpan<double> factors, PseudoCountOptions options)
    {
        if (options is not { Quantile: >= 0 and <= 0.5, MostBias: > 0, Minimum: >= 0 })
            throw new ArgumentException(
                "The quantile must be from 0 to 0.5, the bias positive and the minimum 0 or more.", nameof(options));
        double[] sorted = [.. factors.ToArray().Where(IsUsable).Order()];
        if (sorted.Length < 2) return options.Minimum;
        double low = Quantiles.OfSorted(sorted, options.Quantile), high = Quantiles.OfSorted(sorted, 1 - options.Quantile);
        return Math.Max(options.Minimum, (1 / low - 1 / high) / (8 * options.MostBias));
    }

    internal static bool IsUsable(double factor) => factor > 0 && double.IsFinite(factor);

    private static FactorFaults FaultOf(double factor) => factor switch
    {
        < 0 => FactorFaults.Negative,
        0 => FactorFaults.Zero,
        double.NaN => FactorFaults.NotANumber,
        double.PositiveInfinity => FactorFaults.Infinite,
        _ => FactorFaults.None,
    };

    private static double[] Divide(ReadOnlySpan<double> values, double divisor) =>
        Array.ConvertAll(values.ToArray(), value => value / divisor);
}
