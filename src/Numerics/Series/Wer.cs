using System.Numerics.Tensors;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Series;

internal enum WerForm
{
    /// <summary>The cross spectrum is smoothed before its modulus is taken, so that drifting phase counts.</summary>
    Coherence = 0,

    /// <summary>The modulus is smoothed.</summary>
    Modulus = 1,
}

/// <param name="Smoothing">The odd width of the moving average along time.</param>
/// <param name="Voices">Scales per octave.</param>
/// <param name="Form">Of the cross term.</param>
internal sealed record WerOptions(int Smoothing = 3, int Voices = 4, WerForm Form = WerForm.Coherence);

/// <summary>A share of the work: some curves against the same or later ones, in one octave.</summary>
internal sealed record WerTile(int FirstRow, int Rows, int FirstColumn, int Columns, int Octave);

/// <summary>For each pair of a tile, row after row, the sums over its scales above and below the line of WER².</summary>
internal sealed record WerSums(WerTile Tile, double[] Shared, double[] Possible);

/// <summary>
/// The distance from the wavelet extended R² (Antoniadis and others 2013), blind to offset, sign and amplitude.
/// </summary>
internal static class Wer
{
    // Enough pairs to outweigh the transforms of their curves, and few enough values for some 200 MB.
    private const int MostCurves = 128, MostValues = 1 << 20;

    public static DistanceMatrix Between(Observations curves, WerOptions options) => Join(
        curves.Count, curves.Features, options, Tiles(curves.Count, curves.Features).Select(tile => Sum(curves, tile, options)));

    public static IEnumerable<WerTile> Tiles(int curves, int length)
    {
        var side = Math.Clamp(MostValues / length, 1, MostCurves);
        for (var row = 0; row < curves; row += side)
            for (var column = row; column < curves; column += side)
                for (var octave = 0; octave < Contributions.Levels(length); octave++)
                    yield return new(row, Math.Min(side, curves - row), column, Math.Min(side, curves - column), octave);
    }

    public static WerSums Sum(Observations curves, WerTile tile, WerOptions options)
    {
        int[] used = [.. Enumerable.Range(tile.FirstRow, tile.Rows).Union(Enumerable.Range(tile.FirstColumn, tile.Columns))];
        var (morlet, cross) = (new Morlet(curves.Subset(used)), new CrossPower(curves.Features, options));
        var sums = new WerSums(tile, new double[tile.Rows * tile.Columns], new double[tile.Rows * tile.Columns]);
        var offset = used.Length - tile.Columns;
        for (var voice = 0; voice < options.Voices; voice++)
        {
            var (real, imaginary) = morlet.At(Morlet.Width(tile.Octave * options.Voices + voice, options.Voices));
            double[] powers = [.. used.Select((_, own) => cross.Of(real, imaginary, own, own))];
            for (var row = 0; row < tile.Rows; row++)
            {
                for (var column = Math.Max(0, row - offset); column < tile.Columns; column++)
                {
                    var shared = cross.Of(real, imaginary, row, offset + column);
                    sums.Shared[row * tile.Columns + column] += shared * shared;
                    sums.Possible[row * tile.Columns + column] += powers[row] * powers[offset + column];
                }
            }
        }
        return sums;
    }

    /// <summary>Two constant curves are at 0, and one is as far as can be from any other curve.</summary>
    public static DistanceMatrix Join(int curves, int length, WerOptions options, IEnumerable<WerSums> tiles)
    {
        double[] shared = new double[curves * curves], possible = new double[curves * curves];
        foreach (var (tile, above, below) in tiles)
        {
            for (var pair = 0; pair < above.Length; pair++)
            {
                var at = (tile.FirstRow + pair / tile.Columns) * curves + tile.FirstColumn + pair % tile.Columns;
                (shared[at], possible[at]) = (shared[at] + above[pair], possible[at] + below[pair]);
            }
        }
        double Likeness(int a, int b) => possible[a * curves + b] > 0 ? shared[a * curves + b] / possible[a * curves + b]
            : possible[a * curves + a] == possible[b * curves + b] ? 1 : 0;
        var size = (double)length * Contributions.Levels(length) * options.Voices;
        return DistanceMatrix.From(curves, (a, b) => Math.Sqrt(size * Math.Max(0, 1 - Likeness(a, b))));
    }

    /// <summary>The smoothed cross spectrum of two curves at one scale, summed over time.</summary>
    private sealed class CrossPower(int length, WerOptions options)
    {
        private readonly int _reach = options.Smoothing / 2;
        private readonly double[] _padded = new double[length + options.Smoothing - 1];
        private readonly double[] _real = new double[length], _imaginary = new double[length], _term = new double[length];

        // Near the ends a window averages the values that exist.
        private readonly double[] _shares = [.. Enumerable.Range(0, length).Select(time =>
            1.0 / (1 + Math.Min(time, options.Smoothing / 2) + Math.Min(length - 1 - time, options.Smoothing / 2)))];

        public double Of(Observations real, Observations imaginary, int x, int y)
        {
            Products(real[x], real[y], 1, imaginary[x], imaginary[y], _real);
            Products(imaginary[x], real[y], -1, real[x], imaginary[y], _imaginary);
            if (options.Form == WerForm.Coherence)
            {
                SumWindows(_real);
                SumWindows(_imaginary);
            }
            Products(_real, _real, 1, _imaginary, _imaginary, _real);
            TensorPrimitives.Sqrt<double>(_real, _real);
            if (options.Form == WerForm.Modulus) SumWindows(_real);
            return DoubleVectors.Dot(_real, _shares);
        }

        private void Products(
            ReadOnlySpan<double> a, ReadOnlySpan<double> b, int sign, ReadOnlySpan<double> c, ReadOnlySpan<double> d,
            double[] sum)
        {
            TensorPrimitives.Multiply(a, b, sum);
            TensorPrimitives.Multiply(c, d, _term);
            DoubleVectors.AddScaled(sum, sign, _term);
        }

        private void SumWindows(double[] values)
        {
            values.CopyTo(_padded, _reach);
            for (var shift = 0; shift <= 2 * _reach; shift++)
                if (shift != _reach) TensorPrimitives.Add<double>(values, _padded.AsSpan(shift, length), values);
        }
    }
}
