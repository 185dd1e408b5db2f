using System.Runtime.CompilerServices;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Maps;

/// <summary>
/// UMAP's stochastic gradient descent: a sampled edge pulls its ends together, and random points push its head away.
/// </summary>
internal sealed class UmapDescent(FuzzyEdge[] edges, UmapCurve curve, int negativeSamples, long seed)
{
    private const float LargestGradient = 4;
    private const int PhaseBits = 24;

    private readonly DistanceTable _attraction = new(curve.Attraction), _repulsion = new(curve.Repulsion);
    private readonly SeededRandom _random = new(seed, "map negatives");

    /// <summary>Moves the points, given as x and y in turn, with a learning rate that falls linearly from 1.</summary>
    public void Run(float[] coordinates, int epochs)
    {
        int[] phases = new int[edges.Length], due = new int[edges.Length];
        for (var epoch = 0; epoch < epochs; epoch++)
            Move(coordinates, due.AsSpan(0, FindDue(phases, due)), 1 - (float)epoch / epochs);
    }

    /// <summary>
    /// An edge gains its weight each epoch and is due whenever that completes a unit. The heaviest edges weigh 1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindDue(int[] phases, int[] due)
    {
        var count = 0;
        for (var edge = 0; edge < phases.Length; edge++)
        {
            var phase = phases[edge] + float.ConvertToIntegerNative<int>(edges[edge].Weight * (1 << PhaseBits));
            phases[edge] = phase & ((1 << PhaseBits) - 1);
            due[count] = edge;
            count += Math.Min(1, phase >> PhaseBits);
        }
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Move(float[] coordinates, ReadOnlySpan<int> due, float rate)
    {
        var (attraction, repulsion, negatives) = (_attraction, _repulsion, negativeSamples);
        ulong state = _random.NextBits(), points = (ulong)coordinates.Length / 2;
        fixed (float* map = coordinates)
        {
            foreach (var edge in due)
            {
                float* head = map + 2 * edges[edge].Head, tail = map + 2 * edges[edge].Tail;
                float dx = head[0] - tail[0], dy = head[1] - tail[1], pull = attraction.At(dx, dy);
                float stepX = rate * Clip(pull * dx), stepY = rate * Clip(pull * dy);
                float x = head[0] += stepX, y = head[1] += stepY;
                tail[0] -= stepX;
                tail[1] -= stepY;

                // All pushes are measured from one place, so that none waits for the one before.
                float pushX = 0, pushY = 0;
                for (var sample = 0; sample < negatives; sample++)
                {
                    // Knuth's 64-bit congruential generator, reseeded each epoch: its state fits one register.
                    state = state * 6364136223846793005 + 1442695040888963407;
                    var other = map + 2 * ((state >> 32) * points >> 32);
                    float awayX = x - other[0], awayY = y - other[1], push = repulsion.At(awayX, awayY);
                    pushX += Clip(push * awayX);
                    pushY += Clip(push * awayY);
                }
                head[0] = x + rate * pushX;
                head[1] = y + rate * pushY;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Clip(float gradient) => float.MinNative(float.MaxNative(gradient, -LargestGradient), LargestGradient);
}
