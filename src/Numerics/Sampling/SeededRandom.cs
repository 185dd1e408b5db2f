using System.Numerics;
using ScClust.Numerics.Arithmetic;

namespace ScClust.Numerics.Sampling;

/// <summary>
/// A xoshiro256++ generator (Blackman and Vigna) whose output depends only on a seed, a purpose and an index, so that
/// work draws the same numbers wherever and whenever it runs. It belongs to one thread.
/// </summary>
public sealed class SeededRandom
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;
    private ulong _s0, _s1, _s2, _s3;

    /// <summary>Starts the stream for the <paramref name="index"/>th use of <paramref name="purpose"/>.</summary>
    public SeededRandom(long seed, string purpose, long index = 0)
    {
        var state = Mix((ulong)seed + GoldenGamma);
        foreach (var letter in purpose) state = Mix(state + GoldenGamma + letter);
        state = Mix(state ^ Mix((ulong)index + GoldenGamma));
        _s0 = Mix(state += GoldenGamma);
        _s1 = Mix(state += GoldenGamma);
        _s2 = Mix(state += GoldenGamma);
        _s3 = Mix(state + GoldenGamma);
    }

    /// <summary>64 random bits.</summary>
    public ulong NextBits()
    {
        var result = BitOperations.RotateLeft(_s0 + _s3, 23) + _s0;
        var shifted = _s1 << 17;
        _s2 ^= _s0;
        _s3 ^= _s1;
        _s1 ^= _s2;
        _s0 ^= _s3;
        _s2 ^= shifted;
        _s3 = BitOperations.RotateLeft(_s3, 45);
        return result;
    }

    /// <summary>A whole number from 0 to <paramref name="bound"/> - 1, for a positive bound. The bias is below 2^-32.</summary>
    public int Next(int bound) => (int)Math.BigMul(NextBits(), (ulong)bound, out _);

    /// <summary>A uniform number in [0, 1).</summary>
    public double NextDouble() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));

    /// <summary>A standard normal number, by Marsaglia's polar method.</summary>
    public double NextNormal()
    {
        while (true)
        {
            double x = 2 * NextDouble() - 1, y = 2 * NextDouble() - 1, radius = x * x + y * y;
            if (radius is > 0 and < 1) return x * Math.Sqrt(-2 * PortableMath.Log(radius) / radius);
        }
    }

    /// <summary>Puts the items in a uniformly random order.</summary>
    public void Shuffle<T>(Span<T> items)
    {
        for (var i = items.Length - 1; i > 0; i--)
        {
            var other = Next(i + 1);
            (items[i], items[other]) = (items[other], items[i]);
        }
    }

    /// <summary>Draws <paramref name="count"/> different numbers below <paramref name="population"/>, ascending.</summary>
    public int[] Sample(int population, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, population);
        var drawn = new int[count];
        for (int candidate = 0, taken = 0; taken < count; candidate++)
            if (Next(population - candidate) < count - taken) drawn[taken++] = candidate;
        return drawn;
    }

    /// <summary>The SplitMix64 finaliser.</summary>
    internal static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
