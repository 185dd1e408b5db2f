using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Maps;

/// <summary>
/// The Barnes-Hut approximation of t-SNE's repulsion, for a map of interleaved x and y that its owner keeps moving.
/// </summary>
internal sealed class QuadTree(double[] map)
{
    // A box counts as one body when its longer side is below half its distance.
    private const double SquaredAngle = 0.25;
    private readonly int[] _order = Arrays.Sequence(map.Length / 2);
    private readonly Box[] _boxes = new Box[map.Length];
    private int _count;

    /// <summary>Overwrites the gradient with its repulsive part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetRepulsion(double[] gradient)
    {
        _count = 0;
        Build(_order);
        var boxes = _boxes.AsSpan(0, _count);
        double total = -_order.Length; // Each point meets itself once.
        foreach (var point in _order)
        {
            double x = map[2 * point], y = map[2 * point + 1], pushX = 0, pushY = 0;
            for (var at = 0; at < boxes.Length;)
            {
                ref var box = ref boxes[at++];
                double gapX = box.X - x, gapY = box.Y - y, square = gapX * gapX + gapY * gapY;
                if (box.SquaredSide > SquaredAngle * square) continue;
                var kernel = 1 / (1 + square);
                var mass = box.Points * kernel;
                (total, pushX, pushY, at) = (total + mass, pushX + mass * kernel * gapX, pushY + mass * kernel * gapY, box.Next);
            }
            (gradient[2 * point], gradient[2 * point + 1]) = (pushX, pushY);
        }
        foreach (ref var value in gradient.AsSpan()) value /= total;
    }

    /// <summary>Adds the tight box of the points, followed by the boxes of its quarters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Build(Span<int> points)
    {
        if (points.IsEmpty) return;
        double sumX = 0, sumY = 0, left = map[2 * points[0]], right = left, bottom = map[2 * points[0] + 1], top = bottom;
        foreach (var point in points)
        {
            double x = map[2 * point], y = map[2 * point + 1];
            (sumX, left, right) = (sumX + x, Math.Min(left, x), Math.Max(right, x));
            (sumY, bottom, top) = (sumY + y, Math.Min(bottom, y), Math.Max(top, y));
        }
        var (place, side) = (_count++, Math.Max(right - left, top - bottom));
        if (side > 0)
        {
            // A border above the lowest value parts the points even when they are one rounding error apart.
            var middleX = Math.Max((left + right) / 2, Math.BitIncrement(left));
            var middleY = Math.Max((bottom + top) / 2, Math.BitIncrement(bottom));
            var west = Part(points, 0, middleX);
            int southWest = Part(points[..west], 1, middleY), southEast = west + Part(points[west..], 1, middleY);
            Build(points[..southWest]);
            Build(points[southWest..west]);
            Build(points[west..southEast]);
            Build(points[southEast..]);
        }
        _boxes[place] = new(sumX / points.Length, sumY / points.Length, side * side, points.Length, _count);
    }

    private int Part(Span<int> points, int axis, double border)
    {
        var below = 0;
        for (var i = 0; i < points.Length; i++)
        {
            if (map[2 * points[i] + axis] >= border) continue;
            (points[below], points[i]) = (points[i], points[below]);
            below++;
        }
        return below;
    }

    /// <summary>A centre of mass, and the place of the next box that is not inside this one.</summary>
    private readonly record struct Box(double X, double Y, double SquaredSide, int Points, int Next);
}
