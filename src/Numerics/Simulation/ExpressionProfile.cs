using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Simulation;

/// <summary>Relative expression of a run of genes, from which negative binomial counts are drawn a UMI at a time.</summary>
internal sealed class ExpressionProfile
{
    /// <summary>Variance is mean + dispersion × mean², so rates vary between cells by about 45%.</summary>
    public const double Dispersion = 0.2;

    private readonly int _firstGene;
    private readonly double[] _shares;

    // Walker's alias table: slot i yields gene i below its threshold, and its alias above.
    private readonly (uint Threshold, int Alias)[] _slots;

    public ExpressionProfile(int firstGene, double[] weights)
    {
        var total = weights.Aggregate((sum, weight) => sum + weight);
        _firstGene = firstGene;
        _shares = Array.ConvertAll(weights, weight => weight / total);
        _slots = [.. Enumerable.Range(0, weights.Length).Select(gene => (uint.MaxValue, gene))];

        var fill = Array.ConvertAll(_shares, share => share * weights.Length);
        Stack<int> under = [], over = [];
        for (var gene = 0; gene < fill.Length; gene++) (fill[gene] < 1 ? under : over).Push(gene);
        while (under.TryPop(out var small) && over.TryPop(out var large))
        {
            _slots[small] = ((uint)(fill[small] * uint.MaxValue), large);
            fill[large] -= 1 - fill[small];
            (fill[large] < 1 ? under : over).Push(large);
        }
    }

    /// <summary>Adds one cell's counts, whose expected total is <paramref name="depth"/>, and marks each gene drawn.</summary>
    public void Draw(double depth, SeededRandom random, Span<int> counts, Span<ulong> drawn)
    {
        // The number of events is Poisson, here by its normal approximation.
        for (var events = (int)(depth + Math.Sqrt(depth) * random.NextNormal() + 0.5); events > 0; events--)
        {
            var slot = (int)Math.BigMul(random.NextBits(), (ulong)_slots.Length, out var fraction);
            var (threshold, alias) = _slots[slot];
            var gene = alias + ((slot - alias) & -(fraction >> 32 < threshold ? 1 : 0));
            counts[_firstGene + gene] += Burst(Dispersion * depth * _shares[gene], random.NextBits());
            drawn[(_firstGene + gene) >> 6] |= 1UL << (_firstGene + gene);
        }
    }

    /// <summary>
    /// A negative binomial is a Poisson number of bursts of logarithmic size. With events at the rate of the mean, and
    /// x = dispersion × mean, that is a geometric size k of ratio x / (1 + x), kept with probability 1 / k.
    /// </summary>
    private static int Burst(double x, ulong bits)
    {
        const double Unit = 1.0 / (1L << 32);
        double grow = ((uint)bits + 0.5) * Unit, keep = (uint)(bits >> 32) * Unit, ratio = x / (1 + x);
        var size = 1;
        for (var tail = ratio; grow < tail; tail *= ratio)
            if (++size * keep >= 1) return 0;
        return size;
    }
}
