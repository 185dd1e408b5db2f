using System.Numerics;
using System.Runtime.CompilerServices;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Clusterers;

/// <summary>The medoids in ascending order, each item's place among them, and the weighted sum of distances to them.</summary>
internal sealed record PamResult(int[] Medoids, int[] Labels, double Cost);

/// <summary>
/// Partitioning around medoids. It makes the swaps of the original, but prices all of them in one pass over the distances
/// (FastPAM1, Schubert and Rousseeuw). Several k share one BUILD and every pass.
/// </summary>
internal static class Pam
{
    // A swap must gain more than the rounding error of the sums, or tied medoids could alternate for ever.
    private const double LeastGain = 1e-11;

    public static PamResult Fit(DistanceMatrix distances, int k, double[]? weights = null) => Fit(distances, [k], weights)[0];

    /// <summary>One result for each k from 1 to the number of items. A weight counts an item that many times.</summary>
    public static PamResult[] Fit(DistanceMatrix distances, IReadOnlyList<int> ks, double[]? weights = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(ks.Min());
        weights ??= [.. Enumerable.Repeat(1.0, distances.Count)];
        var built = Build(distances, ks.Max(), weights);
        Search[] searches = [.. ks.Select(k => new Search(distances, weights, built[..k]))];
        for (var active = searches; active.Length > 0; active = Array.FindAll(active, search => search.Swap()))
        {
            distances.ForEachRow((item, row) =>
            {
                foreach (var search in active) search.Price(item, row);
            });
        }
        return Array.ConvertAll(searches, search => search.Result);
    }

    /// <summary>The greedy start: each medoid, in order, lowers the cost the most.</summary>
    public static int[] Build(DistanceMatrix distances, int k, double[] weights)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(k, distances.Count);
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Length, distances.Count);
        double[] nearest = new double[distances.Count], kept = new double[Rows.Padded(distances.Count)];
        Array.Fill(nearest, double.PositiveInfinity);
        var medoids = new int[k];
        for (var chosen = 0; chosen < k; chosen++)
        {
            Array.Clear(kept);
            distances.ForEachRow([MethodImpl(MethodImplOptions.AggressiveOptimization)] (item, row) =>
            {
                Span<Vector<double>> costs = Rows.Vectors(kept), candidates = Rows.Vectors(row);
                Vector<double> now = new(nearest[item]), weight = new(weights[item]);
                for (var i = 0; i < costs.Length; i++) costs[i] += weight * Vector.MinNative(candidates[i], now);
            });
            foreach (var medoid in medoids.AsSpan(0, chosen)) kept[medoid] = double.PositiveInfinity;
            medoids[chosen] = Rows.Least(kept.AsSpan(0, nearest.Length));
            for (var item = 0; item < nearest.Length; item++)
                nearest[item] = Math.Min(nearest[item], distances[item, medoids[chosen]]);
        }
        return medoids;
    }

    /// <summary>The SWAP phase for one k.</summary>
    private sealed class Search
    {
        private readonly DistanceMatrix _distances;
        private readonly int[] _medoids, _labels;
        private readonly double[] _weights, _nearest, _second;

        // For each candidate: the cost if it is added, and for each medoid what its removal then adds.
        private readonly double[] _added;
        private readonly Observations _removed;
        private double _cost;

        public Search(DistanceMatrix distances, double[] weights, int[] medoids)
        {
            var count = distances.Count;
            (_distances, _weights, _medoids, _labels) = (distances, weights, medoids, new int[count]);
            (_nearest, _second, _added) = (new double[count], new double[count], new double[Rows.Padded(count)]);
            _removed = Observations.Zeros(medoids.Length, _added.Length);
            Assign();
        }

        public PamResult Result => new(_medoids, _labels, _cost);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Price(int item, Span<double> row)
        {
            Span<Vector<double>> candidates = Rows.Vectors(row), added = Rows.Vectors(_added);
            var removed = Rows.Vectors(_removed.Row(_labels[item]));
            Vector<double> nearest = new(_nearest[item]), second = new(_second[item]), weight = new(_weights[item]);
            for (var i = 0; i < candidates.Length; i++)
            {
                var with = Vector.MinNative(candidates[i], nearest);
                added[i] += weight * with;
                removed[i] += weight * (Vector.MinNative(candidates[i], second) - with);
            }
        }

        /// <summary>Makes the best of the priced swaps, and returns whether there was one that pays.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public bool Swap()
        {
            var (leaving, entering, least) = (-1, -1, _cost * (1 - LeastGain));
            for (var candidate = 0; candidate < _labels.Length; candidate++)
                for (var slot = 0; slot < _medoids.Length && _medoids[_labels[candidate]] != candidate; slot++)
                    if (_added[candidate] + _removed[slot][candidate] is var cost && cost < least)
                        (leaving, entering, least) = (slot, candidate, cost);
            if (leaving < 0) return false;
            _medoids[leaving] = entering;
            Array.Clear(_added);
            Array.Clear(_removed.Values);
            Assign();
            return true;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Assign()
        {
            Array.Sort(_medoids);
            for (var item = 0; item < _labels.Length; item++)
            {
                double nearest = double.PositiveInfinity, second = nearest;
                for (var slot = 0; slot < _medoids.Length; slot++)
                {
                    var distance = _distances[item, _medoids[slot]];
                    // A medoid stays in its own cluster even if it has a twin among the others.
                    if (distance < nearest || _medoids[slot] == item)
                        (_labels[item], second, nearest) = (slot, nearest, distance);
                    else if (distance < second) second = distance;
                }
                (_nearest[item], _second[item]) = (nearest, second);
            }
            _cost = DoubleVectors.Dot(_nearest, _weights);
        }
    }
}
