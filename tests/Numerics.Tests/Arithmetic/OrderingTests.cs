using CsCheck;
using ScClust.Numerics.Arithmetic;

namespace ScClust.Numerics.Tests.Arithmetic;

/// <summary>Expected values come from LINQ's stable sort.</summary>
public class OrderingTests
{
    // Ties, extremes, and clusters that differ only in bits which the first radix passes leave out.
    private static readonly Gen<double[]> Values = Gen.OneOf(
        Gen.Double[-10, 10],
        Gen.OneOf(0.0, -0.0, 1, double.NaN, double.PositiveInfinity, double.NegativeInfinity, double.Epsilon),
        Gen.Int[0, 40].Select(step => 3 + step * 4.5e-16),
        Gen.Int[0, 1000].Select(step => 3 + step * 1e-12)).Array[0, 600];

    [Fact]
    public void StableSorter_BreaksTiesByPlaceAndPutsNaNLast() => Values.Sample(values =>
    {
        var sorter = new StableSorter();
        var places = Enumerable.Range(0, values.Length).OrderBy(i => double.IsNaN(values[i]));
        Assert.Equal(places.ThenBy(i => values[i]), sorter.Ascending(values).ToArray());
        Assert.Equal(places.ThenByDescending(i => values[i]), sorter.Descending(values).ToArray());
    });

    [Fact]
    public void Median_IsTheMiddleOfTheSortedValues() => Values.Select(Gen.Int[1, 600]).Sample((all, count) =>
    {
        double[] values = [.. all.Where(value => !double.IsNaN(value)).Take(count % 2 == 0 ? count : count % 7)];
        double[] sorted = [.. values.Order()];
        var expected = values.Length == 0 ? double.NaN : (sorted[(values.Length - 1) / 2] + sorted[values.Length / 2]) / 2;
        Assert.Equal(expected, Median.InPlace(values));
    }, iter: 1000);
}
