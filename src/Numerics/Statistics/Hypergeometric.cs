using MathNet.Numerics;
using ScClust.Numerics.Arithmetic;

namespace ScClust.Numerics.Statistics;

/// <summary>The tails of the number of a set's members among items that are drawn without replacement.</summary>
internal static class Hypergeometric
{
    /// <summary>ln P(X ≥ found), which stays finite where the probability is too small for a double.</summary>
    public static double LogUpperTail(int found, int inside, int outside, int drawn) =>
        LogLowerTail(drawn - found, outside, inside, drawn);

    /// <summary>ln P(X ≤ found).</summary>
    public static double LogLowerTail(int found, int inside, int outside, int drawn)
    {
        if (inside < 0 || outside < 0 || drawn < 0 || drawn > (long)inside + outside)
            throw new ArgumentException($"Cannot draw {drawn} from {inside} and {outside} items.");
        if (found < Math.Max(0, drawn - outside)) return double.NegativeInfinity;
        if (found >= Math.Min(drawn, inside)) return 0;

        // Only the tail that lies away from the mean has falling terms.
        return found * ((double)inside + outside) <= (double)drawn * inside
            ? LogSum(found, inside, outside, drawn)
            : PortableMath.Log1P(-PortableMath.Exp(LogSum(drawn - found - 1, outside, inside, drawn)));
    }

    private static double LogSum(int found, int inside, int outside, int drawn)
    {
        double term = 1, sum = 1;
        for (double j = found; j > 0 && term > sum * 1e-17; j--)
            sum += term *= j * (outside - drawn + j) / ((inside - j + 1) * (drawn - j + 1));
        return SpecialFunctions.BinomialLn(inside, found) + SpecialFunctions.BinomialLn(outside, drawn - found)
            - SpecialFunctions.BinomialLn(inside + outside, drawn) + PortableMath.Log(sum);
    }
}
