using ScClust.Numerics.Arithmetic;

namespace ScClust.Numerics.QualityControl;

/// <summary>CONCLUS's limits, 1.5 interquartile ranges beyond the quartiles. They are NaN if the quartiles are equal.</summary>
internal static class QuartileFences
{
    /// <summary>A cell of a lower total is dropped before the quartiles are taken.</summary>
    public const double LeastTotal = 100;

    /// <summary>A negative fence gives way to the middle between the least value and the first quartile.</summary>
    public static double Lower(IEnumerable<double> values) => Of(values) is var (least, first, _, reach) && first < reach
        ? (least + first) / 2
        : first - reach;

    public static double Upper(IEnumerable<double> values)
    {
        var (_, _, third, reach) = Of(values);
        return third + reach;
    }

    private static (double Least, double First, double Third, double Reach) Of(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        var (first, third) = (Quantiles.OfSorted(sorted, 0.25), Quantiles.OfSorted(sorted, 0.75));
        return (Quantiles.OfSorted(sorted, 0), first, third, first < third ? 1.5 * (third - first) : double.NaN);
    }
}
