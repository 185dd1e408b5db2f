using System.Numerics;
using System.Runtime.CompilerServices;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Series;

internal enum ContributionKind
{
    Absolute = 0,

    /// <summary>Each level's share r of the sum.</summary>
    Relative = 1,

    /// <summary>-ln(1 - r), which epclust calls so.</summary>
    Logit = 2,
}

internal sealed record ContributionOptions(
    string Filter = WaveletFilters.Usual, ContributionKind Kind = ContributionKind.Absolute);

/// <summary>
/// The norm of a series' details at each level of a periodic wavelet transform. An instance belongs to one thread.
/// </summary>
internal sealed class Contributions(int length, double[] taps, ContributionKind kind)
{
    private readonly double[] _signal = new double[1 << Levels(length)];
    private readonly double[] _wrapped = new double[(1 << Levels(length)) + 2 * taps.Length];

    /// <summary>Series are resampled to two to this power.</summary>
    public static int Levels(int length) => BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)length));

    /// <summary>Writes one number for each level, the coarsest first. A constant series gives zeros.</summary>
    public void Write(ReadOnlySpan<double> series, Span<double> levels)
    {
        levels.Clear();
        if (!series.ContainsAnyExcept(series[0])) return;
        CubicSpline.Resample(series, _signal);
        for (var level = levels.Length - 1; level >= 0; level--) levels[level] = Halve(2 << level);
        if (kind == ContributionKind.Absolute || Rows.Sum(levels) is not (> 0 and var total)) return;
        foreach (ref var value in levels)
            value = kind == ContributionKind.Relative
                ? value / total
                : -PortableMath.Log1P(-Math.Min(value / total, Math.BitDecrement(1)));
    }

    /// <summary>Replaces the signal by its smooth half, and returns the norm of the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Halve(int count)
    {
        var (low, wrapped) = (taps, _wrapped);
        for (var at = 0; at < count + 2 * low.Length; at++) wrapped[at] = _signal[(at - low.Length) & (count - 1)];
        double squares = 0;
        for (int half = 0, at = low.Length; half < count / 2; half++, at += 2)
        {
            double smooth = 0, detail = 0;
            for (var k = 0; k + 1 < low.Length; k += 2)
            {
                smooth += low[k] * wrapped[at + k] + low[k + 1] * wrapped[at + k + 1];
                detail += low[k + 1] * wrapped[at - k] - low[k] * wrapped[at + 1 - k];
            }
            _signal[half] = smooth;
            squares += detail * detail;
        }
        return Math.Sqrt(squares);
    }
}
