using System.Numerics;
using System.Runtime.CompilerServices;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Clusterers;

/// <summary>The responsibilities and availabilities of affinity propagation. An iteration reads each matrix once.</summary>
internal sealed class AffinityMessages
{
    private const int MaxIterations = 1000, SteadyIterations = 100;
    private const double Kept = 0.9, Taken = 0.1, Noise = 1e-13;
    private readonly Observations _similarities, _responsibilities, _availabilities;
    private readonly double[] _jitter;

    // For each candidate, its own responsibility plus the positive ones of all others: of the last iteration, and of this one.
    private double[] _support, _nextSupport;

    public AffinityMessages(DistanceMatrix distances, SeededRandom random)
    {
        var (count, stride) = (distances.Count, Rows.Padded(distances.Count));
        (_similarities, _responsibilities) = (Observations.Zeros(count, stride), Observations.Zeros(count, stride));
        (_availabilities, _support, _nextSupport) = (Observations.Zeros(count, stride), new double[stride], new double[stride]);
        _jitter = new double[count];
        distances.ForEachRow((item, row) =>
        {
            // Exact ties would make the messages oscillate. The padding can never be chosen.
            var similarities = _similarities.Row(item);
            for (var other = 0; other < count; other++) similarities[other] = -row[other] * (1 + Noise * random.NextDouble());
            similarities[count..].Fill(-1e300);
            _jitter[item] = 1 + Noise * random.NextDouble();
        });
    }

    /// <summary>Passes messages until the exemplars have been steady for a while, or to the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Exemplars(double preference)
    {
        var chosen = new bool[_jitter.Length];
        for (var item = 0; item < chosen.Length; item++) _similarities.Row(item)[item] = preference * _jitter[item];
        Array.Clear(_responsibilities.Values);
        Array.Clear(_availabilities.Values);
        Array.Clear(_support);
        for (int iteration = 0, steady = 0; iteration <= MaxIterations; iteration++)
        {
            Array.Clear(_nextSupport);
            steady++;
            for (var item = 0; item < chosen.Length; item++)
            {
                var (best, second) = UpdateAvailabilities(item);
                var isExemplar = _availabilities[item][item] + _responsibilities[item][item] > 0;
                if (isExemplar != chosen[item]) (chosen[item], steady) = (isExemplar, 0);
                UpdateResponsibilities(item, best, second);
            }
            (_support, _nextSupport) = (_nextSupport, _support);
            if (steady >= SteadyIterations && chosen.Contains(true)) break;
        }
        return [.. Enumerable.Range(0, chosen.Length).Where(item => chosen[item])];
    }

    /// <summary>Returns the two largest sums of availability and similarity in the row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Best, double Second) UpdateAvailabilities(int item)
    {
        Span<Vector<double>> a = Rows.Vectors(_availabilities.Row(item)), r = Rows.Vectors(_responsibilities.Row(item));
        Span<Vector<double>> s = Rows.Vectors(_similarities.Row(item)), support = Rows.Vectors(_support);
        var own = Kept * _availabilities[item][item] + Taken * (_support[item] - _responsibilities[item][item]);
        Vector<double> bests = new(double.NegativeInfinity), seconds = bests;
        var (diagonal, lane) = Math.DivRem(item, Vector<double>.Count);
        for (var i = 0; i < a.Length; i++)
        {
            var updated = a[i] * Kept + Vector.MinNative(support[i] - Vector.MaxNative(r[i], default), default) * Taken;
            if (i == diagonal) updated = updated.WithElement(lane, own);
            a[i] = updated;
            seconds = Vector.MaxNative(seconds, Vector.MinNative(bests, updated + s[i]));
            bests = Vector.MaxNative(bests, updated + s[i]);
        }
        double best = double.NegativeInfinity, second = best;
        for (var i = 0; i < Vector<double>.Count; i++)
            (best, second) = (Math.Max(best, bests[i]), Math.Max(Math.Max(second, seconds[i]), Math.Min(best, bests[i])));
        return (best, second);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateResponsibilities(int item, double best, double second)
    {
        Span<Vector<double>> a = Rows.Vectors(_availabilities.Row(item)), r = Rows.Vectors(_responsibilities.Row(item));
        Span<Vector<double>> s = Rows.Vectors(_similarities.Row(item)), support = Rows.Vectors(_nextSupport);
        Vector<double> bests = new(best), seconds = new(second);
        for (var i = 0; i < r.Length; i++)
        {
            var rival = Vector.ConditionalSelect(Vector.Equals(a[i] + s[i], bests), seconds, bests);
            var updated = r[i] = r[i] * Kept + (s[i] - rival) * Taken;
            support[i] += Vector.MaxNative(updated, default);
        }
        _nextSupport[item] += Math.Min(0, _responsibilities[item][item]);
    }
}
