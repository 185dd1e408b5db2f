namespace ScClust.Numerics.Arithmetic;

/// <summary>Gaussian kernel densities and their bandwidths.</summary>
internal static class Bandwidths
{
    private const int Bins = 1000;

    /// <summary>Scott's rule of thumb with a factor of 1.06, Silverman's with 0.9.</summary>
    public static double RuleOfThumb(double[] values, double factor) =>
        factor * Spread(values, 1.34) * PortableMath.Pow(values.Length, -0.2);

    /// <summary>The density of the values at each of the given places, but for a constant factor.</summary>
    public static double[] Density(double[] values, double bandwidth, IEnumerable<double> places)
    {
        var (counts, low, width) = Binned(values);
        return [.. places.Select(place => counts.Select((count, bin) =>
            count == 0 ? 0 : count * Gaussian((low + (bin + 0.5) * width - place) / bandwidth)).Sum())];
    }

    /// <summary>The densest of 512 even places from the least value to the largest, and so many bandwidths beyond.</summary>
    public static double Mode(double[] values, double margin)
    {
        if (values.Min() == values.Max()) return values[0];
        var bandwidth = RuleOfThumb(values, 0.9);
        double low = values.Min() - margin * bandwidth, step = (values.Max() + margin * bandwidth - low) / 511;
        double[] places = [.. Enumerable.Range(0, 512).Select(place => low + place * step)];
        return places[Kernels.Rows.Least(Array.ConvertAll(Density(values, bandwidth, places), density => -density))];
    }

    /// <summary>The solve-the-equation bandwidth of Sheather and Jones (1991), from binned distances; 0 without spread.</summary>
    public static double SheatherJones(double[] values)
    {
        var (n, spread) = ((double)values.Length, Spread(values, 1.349));
        if (!(spread > 0)) return 0;
        var (counts, _, width) = Binned(values);
        var pairs = new double[Bins];
        for (var first = 0; first < Bins; first++)
            for (var second = 0; second < Bins; second++) pairs[Math.Abs(first - second)] += counts[first] * counts[second];

        // The integral of a squared derivative of the density, from a Hermite polynomial in the squared distance.
        double Roughness(double bandwidth, int power, Func<double, double> hermite) =>
            pairs.Select((count, apart) => apart * width / bandwidth is var z ? count * Gaussian(z) * hermite(z * z) : 0).Sum()
            / (n * (n - 1) * PortableMath.Pow(bandwidth, power) * Math.Sqrt(Math.Tau));
        double Second(double bandwidth) => Roughness(bandwidth, 5, s => (s - 6) * s + 3);
        var third = -Roughness(1.23 * spread * PortableMath.Pow(n, -1.0 / 9), 7, s => ((s - 15) * s + 45) * s - 15);
        var pilot = 1.357 * PortableMath.Pow(Second(1.24 * spread * PortableMath.Pow(n, -1.0 / 7)) / third, 1.0 / 7);
        bool TooNarrow(double h) =>
            PortableMath.Pow(1 / (2 * Math.Sqrt(Math.PI) * n * Second(pilot * PortableMath.Pow(h, 5.0 / 7))), 0.2) > h;

        // The largest root: tied values give a spurious one near zero.
        var high = 4 * spread;
        while (high > width && !TooNarrow(high / 1.2)) high /= 1.2;
        var low = high / 1.2;
        for (var halving = 0; halving < 30; halving++)
            (low, high) = (low + high) / 2 is var middle && TooNarrow(middle) ? (middle, high) : (low, middle);
        return high;
    }

    public static double Gaussian(double z) => PortableMath.Exp(-0.5 * z * z);

    /// <summary>The lesser of the deviation and its estimate from the quartiles, unless that is zero.</summary>
    private static double Spread(double[] values, double quartilesApart)
    {
        double[] sorted = [.. values.Order()];
        var mean = sorted.Average();
        var deviation = Math.Sqrt(sorted.Sum(value => (value - mean) * (value - mean)) / (sorted.Length - 1));
        var robust = (Quantiles.OfSorted(sorted, 0.75) - Quantiles.OfSorted(sorted, 0.25)) / quartilesApart;
        return robust > 0 ? Math.Min(deviation, robust) : deviation;
    }

    private static (double[] Counts, double Low, double Width) Binned(double[] values)
    {
        var (counts, low) = (new double[Bins], values.Min());
        var width = 1.01 * (values.Max() - low) / Bins;
        foreach (var value in values) counts[width > 0 ? (int)((value - low) / width) : 0]++;
        return (counts, low, width);
    }
}
