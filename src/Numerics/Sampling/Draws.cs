using ScClust.Numerics.Arithmetic;

namespace ScClust.Numerics.Sampling;

/// <summary>Random variates with the same bits on every machine.</summary>
internal static class Draws
{
    /// <summary>With scale 1 (Marsaglia and Tsang 2000).</summary>
    public static double NextGamma(this SeededRandom random, double shape)
    {
        if (shape < 1) return random.NextGamma(shape + 1) * PortableMath.Pow(1 - random.NextDouble(), 1 / shape);
        var d = shape - 1.0 / 3;
        while (true)
        {
            double z = random.NextNormal(), root = 1 + z / Math.Sqrt(9 * d), v = root * root * root;
            if (v > 0 && PortableMath.Log(1 - random.NextDouble()) < z * z / 2 + d - d * v + d * PortableMath.Log(v))
                return d * v;
        }
    }

    /// <summary>The arrivals within a time. Long times are first crossed in strides of many arrivals (Knuth, 3.4.1).</summary>
    public static double NextPoisson(this SeededRandom random, double mean)
    {
        double count = 0;
        while (mean > 16)
        {
            var arrivals = Math.Floor(mean * 7 / 8);
            var time = random.NextGamma(arrivals);
            if (time >= mean) return count + random.NextBinomial(arrivals - 1, mean / time);
            (count, mean) = (count + arrivals, mean - time);
        }
        var limit = PortableMath.Exp(-mean);
        for (var product = random.NextDouble(); product > limit; product *= random.NextDouble()) count++;
        return count;
    }

    /// <summary>Halves the trials by their median order statistic, which has a beta distribution.</summary>
    private static double NextBinomial(this SeededRandom random, double trials, double chance)
    {
        double count = 0;
        while (trials > 16)
        {
            double rank = Math.Floor(trials / 2) + 1, below = random.NextGamma(rank),
                median = below / (below + random.NextGamma(trials + 1 - rank));
            (count, trials, chance) = median >= chance
                ? (count, rank - 1, chance / median)
                : (count + rank, trials - rank, (chance - median) / (1 - median));
        }
        for (; trials > 0; trials--) count += random.NextDouble() < chance ? 1 : 0;
        return count;
    }
}
