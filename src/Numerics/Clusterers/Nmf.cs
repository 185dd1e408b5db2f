using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Clusterers;

/// <summary>What a factorisation minimises: Kullback-Leibler divergence (Brunet) or squared error (Lee).</summary>
internal enum NmfMethod
{
    Brunet,
    Lee,
}

/// <summary>V ≈ basis × coefficients, for V with a column per cell.</summary>
internal sealed record NmfResult(Observations Basis, Observations Coefficients, int[] Labels);

/// <summary>Non-negative matrix factorisation by multiplicative updates, until the cells' labels are steady.</summary>
internal static class Nmf
{
    private const int IterationsPerCheck = 10, SteadyChecks = 40;
    private const double BrunetFloor = 2.220446049250313e-16, LeeGuard = 1e-9;

    /// <summary>A row for the positive part of each feature, then for each negative part, without rows that are all 0.</summary>
    public static Observations NonNegative(Observations cells)
    {
        var features = cells.Transposed();
        var parts = from sign in (int[])[1, -1]
                    from feature in Enumerable.Range(0, features.Count)
                    select Array.ConvertAll(features[feature].ToArray(), value => Math.Max(0, sign * value));
        return new(cells.Count, Arrays.Concat(parts.Where(part => Array.Exists(part, value => value > 0))));
    }

    /// <summary>Factorises from a uniform random start; null if V has no rows.</summary>
    public static NmfResult? Fit(Observations v, int rank, NmfMethod method, SeededRandom random, int iterations = 2000)
    {
        if (v.Count == 0) return null;
        Observations w = Observations.Zeros(v.Count, rank), h = Observations.Zeros(rank, v.Features);
        var largest = v.Values.Max();
        foreach (var factor in (Observations[])[w, h])
            foreach (ref var value in factor.Values.AsSpan()) value = largest * (1 - random.NextDouble());

        var gains = Observations.Zeros(rank, v.Features);
        var scratch = Observations.Zeros(method == NmfMethod.Brunet ? v.Count : rank, v.Features);
        int[] labels = [];
        for (int iteration = 1, steady = 0; iteration <= iterations && steady <= SteadyChecks; iteration++)
        {
            if (method == NmfMethod.Brunet) BrunetStep(v, w, h, gains, scratch);
            else LeeStep(v, w, h, gains, scratch);
            if (iteration % IterationsPerCheck != 0) continue;
            if (method == NmfMethod.Brunet)
                foreach (var factor in (Observations[])[w, h]) TensorPrimitives.Max(factor.Values, BrunetFloor, factor.Values);
            (var before, labels) = (labels, Rows.LargestByColumn(h));
            steady = labels.SequenceEqual(before) ? steady + 1 : 0;
        }
        return new(w, h, Rows.LargestByColumn(h));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void BrunetStep(Observations v, Observations w, Observations h, Observations gains, Observations ratios)
    {
        var columns = w.Transposed();
        SetRatios(v, w, h, ratios);
        DenseProduct.Multiply(columns, ratios, gains);
        TensorPrimitives.Multiply(h.Values, gains.Values, h.Values);
        for (var part = 0; part < h.Count; part++) TensorPrimitives.Multiply(h[part], 1 / Rows.Sum(columns[part]), h.Row(part));

        SetRatios(v, w, h, ratios);
        for (var part = 0; part < h.Count; part++)
        {
            var total = Math.Max(Rows.Sum(h[part]), BrunetFloor);
            for (var row = 0; row < v.Count; row++) w.Row(row)[part] *= DoubleVectors.Dot(ratios[row], h[part]) / total;
        }
    }

    private static void SetRatios(Observations v, Observations w, Observations h, Observations ratios)
    {
        // A cell that is 0 throughout has a fit of 0 too, and its ratio must be 0, not NaN.
        DenseProduct.Multiply(w, h, ratios);
        TensorPrimitives.Add(ratios.Values, 1e-200, ratios.Values);
        TensorPrimitives.Divide(v.Values, ratios.Values, ratios.Values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void LeeStep(Observations v, Observations w, Observations h, Observations gains, Observations losses)
    {
        var columns = w.Transposed();
        DenseProduct.Multiply(columns, v, gains);
        DenseProduct.Multiply(DenseProduct.Of(columns, w), h, losses);
        Update(h.Values, gains.Values, losses.Values);

        Update(w.Values, DenseProduct.OfRows(v, h).Values, DenseProduct.Of(w, DenseProduct.OfRows(h, h)).Values);
        columns = w.Transposed();
        for (var part = 0; part < h.Count; part++)
        {
            var total = Rows.Sum(columns[part]);
            for (var row = 0; row < v.Count; row++) w.Row(row)[part] /= total;
            TensorPrimitives.Multiply(h[part], total, h.Row(part));
        }
    }

    private static void Update(Span<double> factor, ReadOnlySpan<double> gains, Span<double> losses)
    {
        TensorPrimitives.Multiply(factor, gains, factor);
        TensorPrimitives.Max(factor, LeeGuard, factor);
        TensorPrimitives.Add(losses, LeeGuard, losses);
        TensorPrimitives.Divide(factor, losses, factor);
    }
}
