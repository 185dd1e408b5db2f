using System.Numerics;
using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Consensus;

/// <summary>
/// The pairs of cells by their consensus, as counts, so that parts add up exactly in any order. A pair that was never seen
/// together has consensus 0.
/// </summary>
/// <param name="Bins">Bin 2b holds the pairs at exactly b/100, and bin 2b + 1 those strictly between that and the next.</param>
internal sealed record PairHistogram(long[] Bins)
{
    private const int Steps = 100, BinCount = 2 * Steps + 1, Copies = 4;

    public long Pairs => Bins.Sum();

    /// <summary>Counts one of several parts of about equal cost; all parts together hold every pair once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PairHistogram Count(LabelPatterns patterns, int part = 0, int parts = 1)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)part, (uint)parts);
        // Most neighbours fall in the same bin; with copies, one addition need not wait for the last.
        var (bins, sizes) = (new long[Copies * BinCount], patterns.Multiplicities);
        for (var row = part; row < patterns.Count; row += parts)
            bins[patterns.Present(row) > 0 ? Copies * (BinCount - 1) : 0] += sizes[row] * (sizes[row] - 1L) / 2;

        foreach (var tile in PatternTile.Cover(patterns))
        {
            var codes = new int[tile.Together.Length];
            for (var row = part; row < tile.First + tile.Count - 1; row += parts)
            {
                var from = Math.Max(0, row + 1 - tile.First);
                tile.Compare(patterns[row], from);
                Encode(tile, from, codes);
                long size = sizes[row];
                var others = sizes.AsSpan(tile.First, tile.Count);
                for (var i = from; i < others.Length; i++) bins[codes[i]] += size * others[i];
            }
        }
        return new([.. bins.Chunk(Copies).Select(copies => copies.Sum())]);
    }

    public static PairHistogram Sum(IEnumerable<PairHistogram> parts) =>
        parts.Aggregate((sum, part) => new([.. sum.Bins.Zip(part.Bins, (a, b) => a + b)]));

    /// <summary>The area of the first k, then each area's gain relative to the one before.</summary>
    public static double[] DeltaAreas(IReadOnlyList<PairHistogram> byK) =>
        [.. byK.Select((counts, i) => i == 0 ? counts.Area() : counts.Area() / byK[i - 1].Area() - 1)];

    /// <summary>Refuses a band of ambiguity that the bins cannot resolve.</summary>
    public static void RequireBand(double lower, double upper)
    {
        static bool IsStep(double bound) => Math.Round(bound * Steps) / Steps == bound;
        if (!(lower >= 0 && lower < upper && upper <= 1 && IsStep(lower) && IsStep(upper)))
            throw new UnsuitableDataException(
                $"The bounds of PAC must be rising multiples of 0.01 from 0 to 1, such as 0.1 and 0.9, not {lower} and {upper}.");
    }

    /// <summary>The share of pairs strictly between the bounds; NaN if no two cells were ever put together.</summary>
    public double Pac(double lower = 0.1, double upper = 0.9)
    {
        RequireBand(lower, upper);
        var ambiguous = Bins[(2 * (int)Math.Round(lower * Steps) + 1)..(2 * (int)Math.Round(upper * Steps))].Sum();
        return Bins[0] == Pairs ? double.NaN : (double)ambiguous / Pairs;
    }

    /// <summary>The share of pairs with a consensus of at most 0, 0.01, ..., 1.</summary>
    public double[] Cdf() => [.. Enumerable.Range(0, Steps + 1).Select(step => (double)Bins[..(2 * step + 1)].Sum() / Pairs)];

    /// <summary>The area under the CDF in 100 steps, as ConsensusClusterPlus takes it.</summary>
    public double Area() => Cdf().Skip(1).Sum() / Steps;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Encode(PatternTile tile, int from, int[] codes)
    {
        var copy = Vector<int>.Indices & new Vector<int>(Copies - 1);
        for (var i = from / Vector<int>.Count * Vector<int>.Count; i < codes.Length; i += Vector<int>.Count)
        {
            var hundredths =
                new Vector<float>(tile.Together[i..]) * Steps / Vector.MaxNative(new(tile.Seen[i..]), Vector<float>.One);
            (Vector.ConvertToInt32Native(Vector.Floor(hundredths) + Vector.Ceiling(hundredths)) * Copies + copy).CopyTo(codes, i);
        }
    }
}
