using System.Numerics.Tensors;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Maps;

namespace ScClust.Numerics.Resampling;

/// <summary>Mean and standard deviation; median and MAD; or a t-SNE map, without filter or scaling.</summary>
internal enum PreparationType
{
    Conventional,
    Robust,
    Tsne,
}

/// <summary>The defaults are diceR's.</summary>
/// <param name="Type">The measures of centre and spread.</param>
/// <param name="Scale">Whether to centre and scale the features that are kept.</param>
/// <param name="MinSpread">Only features with a larger spread are kept (min.var).</param>
internal sealed record PreparationOptions(
    PreparationType Type = PreparationType.Conventional, bool Scale = true, double MinSpread = 1);

/// <summary>The cells that had no missing value, and their prepared features.</summary>
internal sealed record PreparedCells(int[] Kept, Observations Cells);

/// <summary>diceR's <c>prepare_data</c>.</summary>
internal static class Preparation
{
    private const double MadScale = 1.4826;

    public static PreparedCells Apply(Observations cells, PreparationOptions options, long seed)
    {
        var tsne = new TsneOptions(Perplexity: 5, Iterations: 500, seed);
        var least = options.Type == PreparationType.Tsne ? Tsne.LeastPoints(tsne) : 2;
        int[] kept = [.. Enumerable.Range(0, cells.Count).Where(cell => !cells[cell].Contains(double.NaN))];
        if (kept.Length < least)
            throw new UnsuitableDataException(
                $"Preparing the data needs {least} cells without missing values, and there are {kept.Length}. "
                + "Use --prep-data none.");
        var complete = cells.Subset(kept);
        return new(kept, options.Type == PreparationType.Tsne
            ? Tsne.Embed(new(complete.Features, Array.ConvertAll(complete.Values, value => (float)value)), tsne)
            : FilterAndScale(complete.Transposed(), options).Transposed());
    }

    private static Observations FilterAndScale(Observations features, PreparationOptions options)
    {
        var robust = options.Type == PreparationType.Robust;
        (double Centre, double Spread)[] measures =
            [.. Enumerable.Range(0, features.Count)
                .Select(i => robust ? MedianAndMad([.. features[i]]) : MeanAndDeviation([.. features[i]]))];
        int[] kept = [.. Enumerable.Range(0, features.Count).Where(i => measures[i].Spread > Math.Max(0, options.MinSpread))];
        if (kept.Length == 0)
            throw new UnsuitableDataException(
                $"No feature has a {(robust ? "MAD" : "standard deviation")} above {options.MinSpread}; the largest is "
                + $"{measures.Max(measure => measure.Spread):G3}. "
                + "Lower --min-var, as is usual for log-normalised or standardised values.");

        var (prepared, unit) = (features.Subset(kept), robust ? kept.Average(i => measures[i].Spread) : 1);
        for (var i = 0; i < kept.Length && options.Scale; i++)
        {
            TensorPrimitives.Subtract(prepared[i], measures[kept[i]].Centre, prepared.Row(i));
            TensorPrimitives.Divide(prepared[i], measures[kept[i]].Spread / unit, prepared.Row(i));
        }
        return prepared;
    }

    private static (double, double) MeanAndDeviation(double[] values) => values.ContainsAnyExcept(values[0])
        ? (Rows.Centre(values), Math.Sqrt(DoubleVectors.Dot(values, values) / (values.Length - 1)))
        : (values[0], 0);

    private static (double, double) MedianAndMad(double[] values)
    {
        var median = Median.InPlace(values);
        return (median, MadScale * Median.InPlace(Array.ConvertAll(values, value => Math.Abs(value - median))));
    }
}
