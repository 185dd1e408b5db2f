using System.Numerics;
using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Series;

/// <summary>
/// The fast Fourier transform of one power of two. MathNet's takes its sines from the C library, whose bits vary.
/// </summary>
internal sealed class Fourier(int size)
{
    private const int TaylorTerms = 30;

    private readonly Complex[] _roots = [.. Enumerable.Range(0, size / 2).Select(step => Turned(-(double)step / size))];

    /// <summary>exp(2πi × turns).</summary>
    public static Complex Turned(double turns)
    {
        var (angle, sum) = (Math.Tau * (turns - Math.Round(turns)), Complex.One);
        for (var term = TaylorTerms; term > 0; term--) sum = new(1 - sum.Imaginary * angle / term, sum.Real * angle / term);
        return sum;
    }

    /// <summary>In place. Transforming twice gives the values in reverse cyclic order, times their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Transform(Span<Complex> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, size);
        for (int at = 1, mirrored = 0; at < size; at++)
        {
            var bit = size / 2;
            for (; (mirrored & bit) != 0; bit /= 2) mirrored ^= bit;
            mirrored |= bit;
            if (at < mirrored) (values[at], values[mirrored]) = (values[mirrored], values[at]);
        }
        for (int half = 1, stride = size / 2; half < size; half *= 2, stride /= 2)
        {
            for (var start = 0; start < size; start += 2 * half)
            {
                for (var i = 0; i < half; i++)
                {
                    Complex even = values[start + i], odd = values[start + half + i] * _roots[i * stride];
                    (values[start + i], values[start + half + i]) = (even + odd, even - odd);
                }
            }
        }
    }
}
