namespace ScClust.Numerics.QualityControl;

/// <summary>Tells cells from empty droplets by their totals, after Zheng et al. 2017.</summary>
internal static class CellCalling
{
    private const int FirstGuess = 1000, MostRounds = 50;

    /// <summary>
    /// Cells lie within a factor of ten of the 99th percentile of cells. As their number is unknown, the rule is repeated until
    /// it calls as many as it assumed.
    /// </summary>
    public static double LowestTotal(double[] totals)
    {
        double[] falling = [.. totals.OrderDescending()];
        var (cells, lowest) = (Math.Min(FirstGuess, falling.Length), 0.0);
        for (var round = 0; round < MostRounds && lowest != falling[cells / 100] / 10; round++)
        {
            lowest = falling[cells / 100] / 10;
            cells = falling.TakeWhile(total => total >= lowest).Count();
        }
        return lowest;
    }
}
