using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ScClust.Numerics.Blocks;
using ScClust.Numerics.Genes;

namespace ScClust.Numerics.Markers;

/// <summary>A measure of how much more one group expresses a gene than another does.</summary>
public enum Effect
{
    /// <summary>The difference in means over the root of the mean of the two variances.</summary>
    CohensD,

    /// <summary>The difference in the means of the log-values.</summary>
    LogFoldChange,

    /// <summary>The difference in the shares of cells that have the gene.</summary>
    DeltaDetected,
}

/// <summary>The effect sizes of libscran that follow from the groups' moments. Against an empty group they are NaN.</summary>
public static class MomentEffects
{
    /// <summary>
    /// Each gene's effect in one group against another. Cohen's d uses the other variance alone if one group is a single cell,
    /// and is NaN if both are. With no variance it is 0 for equal means and otherwise infinite.
    /// </summary>
    public static double[] Pairwise(GeneMoments moments, Effect effect, int group, int other, MarkerOptions? options = null)
    {
        options ??= new();
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(Math.Max(group, other), options.GroupsAmong(moments.Groups));
        var weights = options.WeightsOf(moments.Cells);
        var (effects, shares) = (new double[options.Blocks][], new double[options.Blocks]);
        for (int block = 0, a = group * shares.Length, b = other * shares.Length; block < shares.Length; block++, a++, b++)
        {
            (effects[block], shares[block]) = (new double[moments.Genes], weights[a] * weights[b]);
            Compare(moments, effect, a, b, effects[block], options.Threshold);
        }
        return effects is [var only] ? only : BlockWeights.Average(effects, shares);
    }

    /// <summary>One group against all others. It holds at most genes by groups numbers, and groups can run in parallel.</summary>
    public static EffectSummary Summarise(GeneMoments moments, Effect effect, int group, SummaryOptions options) =>
        EffectSummariser.Summarise(
            moments.Genes, moments.Groups, group, (other, effects) => Compare(moments, effect, group, other, effects), options);

    private static void Compare(GeneMoments moments, Effect effect, int a, int b, Span<double> effects, double threshold = 0)
    {
        if (effect == Effect.DeltaDetected)
        {
            double cellsA = moments.Cells[a], cellsB = moments.Cells[b];
            for (int gene = 0, atA = a * effects.Length, atB = b * effects.Length; gene < effects.Length; gene++)
                effects[gene] = moments.Detected[atA + gene] / cellsA - moments.Detected[atB + gene] / cellsB;
            return;
        }
        TensorPrimitives.Subtract(moments.MeansOf(a), moments.MeansOf(b), effects);
        if (effect != Effect.CohensD) return;
        if (threshold > 0) TensorPrimitives.Subtract(effects, threshold, effects);
        Standardise(effects, moments, a, b);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Standardise(Span<double> differences, GeneMoments moments, int a, int b)
    {
        if (moments.Cells[a] < 2) a = b;
        if (moments.Cells[b] < 2) b = a;
        double weightA = moments.Cells[a] < 2 ? double.NaN : 0.5 / (moments.Cells[a] - 1), weightB = 0.5 / (moments.Cells[b] - 1);
        ReadOnlySpan<double> squaresA = moments.SquaredDeviations.AsSpan(a * moments.Genes, moments.Genes);
        ReadOnlySpan<double> squaresB = moments.SquaredDeviations.AsSpan(b * moments.Genes, moments.Genes);
        var gene = 0;
        for (; gene <= differences.Length - Vector<double>.Count; gene += Vector<double>.Count)
            Ratio(new(differences[gene..]), new(squaresA[gene..]), new(squaresB[gene..])).CopyTo(differences[gene..]);
        for (; gene < differences.Length; gene++)
            differences[gene] = Ratio(new(differences[gene]), new(squaresA[gene]), new(squaresB[gene]))[0];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Vector<double> Ratio(Vector<double> difference, Vector<double> ofA, Vector<double> ofB)
        {
            var deviation = Vector.SquareRoot(ofA * weightA + ofB * weightB);
            return Vector.AndNot(difference / deviation, Vector.IsZero(difference) & Vector.IsZero(deviation));
        }
    }
}
