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

    // Among so many medoids a change touches few items, so sums are updated instead of made afresh. Updates carry the rounding
    // errors of earlier sums: BUILD starts again when the cost has fallen this many times, and SWAP always ends on fresh prices.
    private const int ManyMedoids = 20, MostFall = 1000;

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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Build(DistanceMatrix distances, int k, double[] weights)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(k, distances.Count);
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Length, distances.Count);
        double[] nearest = new double[distances.Count], kept = new double[Rows.Padded(distances.Count)],
        row = new double[kept.Length];
        Array.Fill(nearest, double.PositiveInfinity);
        var (medoids, moved) = (new int[k], new double[kept.Length]);
        double freshCost = 0;
        for (var chosen = 0; chosen < k; chosen++)
        {
            var cost = DoubleVectors.Dot(nearest, weights);
            if (k < ManyMedoids || chosen < 2 || cost < freshCost / MostFall)
            {
                Array.Clear(kept);
                distances.ForEachRow((item, whole) => AddCapped(kept, weights[item], whole, nearest[item]));
                freshCost = cost;
            }
            foreach (var medoid in medoids.AsSpan(0, chosen)) kept[medoid] = double.PositiveInfinity;
            distances.CopyRow(medoids[chosen] = Rows.Least(kept.AsSpan(0, nearest.Length)), moved);
            for (var item = 0; item < nearest.Length; item++)
            {
                if (moved[item] >= nearest[item]) continue;
                if (k >= ManyMedoids && chosen > 0)
                {
                    distances.CopyRow(item, row);
                    AddCapped(kept, -weights[item], row, nearest[item]);
                    AddCapped(kept, weights[item], row, moved[item]);
                }
                nearest[item] = moved[item];
            }
        }
        return medoids;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddCapped(double[] sums, double weight, Span<double> row, double cap)
    {
        Span<Vector<double>> costs = Rows.Vectors(sums), candidates = Rows.Vectors(row);
        Vector<double> now = new(cap), factor = new(weight);
        for (var i = 0; i < costs.Length; i++) costs[i] += factor * Vector.MinNative(candidates[i], now);
    }

    /// <summary>The SWAP phase for one k.</summary>
    private sealed class Search
    {
        private readonly DistanceMatrix _distances;
        private readonly int[] _medoids, _labels;
        private readonly double[] _weights, _nearest, _second, _row, _other;

        // For each candidate: the cost if it is added, and for each medoid what its removal then adds.
        private readonly double[] _added;
        private readonly double[][] _removed;
        private double _cost;

        public Search(DistanceMatrix distances, double[] weights, int[] medoids)
        {
            var (count, padded) = (distances.Count, Rows.Padded(distances.Count));
            (_distances, _weights, _medoids, _labels) = (distances, weights, medoids, new int[count]);
            (_nearest, _second) = (new double[count], new double[count]);
            (_added, _row, _other) = (new double[padded], new double[padded], new double[padded]);
            _removed = Array.ConvertAll(medoids, _ => new double[padded]);
            Restart();
        }

        public PamResult Result => new(_medoids, _labels, _cost);

        /// <summary>Adds an item to the prices, or with a negative sign takes it out.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Price(int item, Span<double> row, int sign = 1)
        {
            Span<Vector<double>> candidates = Rows.Vectors(row), added = Rows.Vectors(_added);
            var removed = Rows.Vectors(_removed[_labels[item]]);
            Vector<double> nearest = new(_nearest[item]), second = new(_second[item]), weight = new(sign * _weights[item]);
            for (var i = 0; i < candidates.Length; i++)
            {
                var with = Vector.MinNative(candidates[i], nearest);
                added[i] += weight * with;
                removed[i] += weight * (Vector.MinNative(candidates[i], second) - with);
            }
        }

        /// <summary>Makes the best of the priced swaps, or a run of them, and returns whether there was one that pays.</summary>
        public bool Swap()
        {
            if (Best() is not var (leaving, entering)) return false;
            if (_medoids.Length < ManyMedoids || !Exchange(leaving, entering)) _medoids[leaving] = entering;
            else while (Best() is var (slot, candidate) && Exchange(slot, candidate)) continue;
            Restart();
            return true;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private (int Slot, int Candidate)? Best()
        {
            Array.Fill(_row, double.PositiveInfinity);
            var cheapest = Rows.Vectors(_row);
            foreach (var prices in _removed)
            {
                var removed = Rows.Vectors(prices);
                for (var i = 0; i < cheapest.Length; i++) cheapest[i] = Vector.MinNative(cheapest[i], removed[i]);
            }
            var (entering, least) = (-1, _cost * (1 - LeastGain));
            for (var candidate = 0; candidate < _labels.Length; candidate++)
                if (_added[candidate] + _row[candidate] is var cost && cost < least && _medoids[_labels[candidate]] != candidate)
                    (entering, least) = (candidate, cost);
            return entering < 0 ? null : (Array.FindIndex(_removed, own => _added[entering] + own[entering] == least), entering);
        }

        /// <summary>Swaps, and prices anew only the items near either medoid. False if the swap would not pay.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private bool Exchange(int leaving, int entering)
        {
            _distances.CopyRow(_medoids[leaving], _row);
            _distances.CopyRow(entering, _other);
            var (touched, before, after) = (new List<int>(), _cost, 0.0);
            for (var item = 0; item < _labels.Length; item++)
            {
                if (Math.Min(_row[item], _other[item]) <= _second[item]) touched.Add(item);
                after += _weights[item] * Math.Min(_other[item], _labels[item] == leaving ? _second[item] : _nearest[item]);
            }
            if (!(after < before * (1 - LeastGain / 2))) return false;

            _medoids[leaving] = entering;
            int[] unsorted = [.. _medoids];
            Array.Sort(_medoids, _removed);
            var slots = Array.ConvertAll(unsorted, medoid => Array.BinarySearch(_medoids, medoid));
            foreach (ref var label in _labels.AsSpan()) label = slots[label];
            foreach (var item in touched)
            {
                _distances.CopyRow(item, _row);
                Price(item, _row, sign: -1);
                Assign(item, _row);
                Price(item, _row);
            }
            _cost = DoubleVectors.Dot(_nearest, _weights);
            return true;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Restart()
        {
            Array.Sort(_medoids);
            Array.Clear(_added);
            Array.ForEach(_removed, Array.Clear);
            for (var item = 0; item < _labels.Length; item++)
            {
                foreach (var medoid in _medoids) _row[medoid] = _distances[item, medoid];
                Assign(item, _row);
            }
            _cost = DoubleVectors.Dot(_nearest, _weights);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Assign(int item, double[] row)
        {
            double nearest = double.PositiveInfinity, second = nearest;
            for (var slot = 0; slot < _medoids.Length; slot++)
            {
                var distance = row[_medoids[slot]];
                // A medoid stays in its own cluster even if it has a twin among the others.
                if (distance < nearest || _medoids[slot] == item) (_labels[item], second, nearest) = (slot, nearest, distance);
                else if (distance < second) second = distance;
            }
            (_nearest[item], _second[item]) = (nearest, second);
        }
    }
}
