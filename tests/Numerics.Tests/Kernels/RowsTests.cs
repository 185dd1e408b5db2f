using CsCheck;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Tests.Kernels;

public class RowsTests
{
    private static readonly double[] Numbers = [double.NaN, double.PositiveInfinity, double.NegativeInfinity, -0.0, 0, 1, 2, 3];

    [Fact]
    public void Least_IsTheFirstPlaceOfTheSmallestNumber() =>
        Gen.Int[0, Numbers.Length - 1].Select(at => Numbers[at]).Array[0, 40].Sample(values =>
        {
            var places = Enumerable.Range(0, values.Length).Where(at => values[at] < double.PositiveInfinity);
            Assert.Equal(places.OrderBy(at => values[at]).FirstOrDefault(), Rows.Least(values));
        }, iter: 5000);
}
