using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ScClust.Numerics.Maps;

/// <summary>
/// The Barnes-Hut approximation of t-SNE's repulsion, for a map of interleaved x and y that its owner keeps moving. A box counts
/// as one body when half its longer side is at most theta times its distance. That rule is coarse and sets the scale of the
/// map: a finer one, or boxes fitted to their points, spreads it wider than Rtsne's.
/// </summary>
internal sealed class QuadTree(double[] map, double theta = 0.5)
{
    private const int Walkers = 8, Lanes = 4;
    private readonly int[] _order = Arrays.Sequence(map.Length / 2);
    private readonly Box[] _boxes = new Box[map.Length];
    private int _count;

    /// <summary>Overwrites the gradient with its repulsive part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetRepulsion(double[] gradient)
    {
        var (sum, low, high) = Extent(_order);
        var centre = sum / _order.Length;
        _count = 0;
        Build(_order, centre, Vector128.Max(high - centre, centre - low));
        double total = -_order.Length; // Each point meets itself once.
        Span<double> x = stackalloc double[Walkers], y = stackalloc double[Walkers], masses = stackalloc double[Walkers];
        for (var start = 0; start < _order.Length; start += Walkers)
        {
            var points = _order.AsSpan(start, Math.Min(Walkers, _order.Length - start));
            for (var lane = 0; lane < Walkers; lane++)
            {
                var point = points[Math.Min(lane, points.Length - 1)];
                (x[lane], y[lane]) = (map[2 * point], map[2 * point + 1]);
            }
            Walk(_boxes.AsSpan(0, _count), x, y, masses);
            for (var lane = 0; lane < points.Length; lane++)
                (gradient[2 * points[lane]], gradient[2 * points[lane] + 1], total) = (x[lane], y[lane], total + masses[lane]);
        }
        foreach (ref var value in Tsne.Pairs(gradient)) value /= total;
    }

    /// <summary>
    /// Points that lie side by side in the tree walk it together, a lane each. Their places are replaced by the pushes on them,
    /// and the masses are their sums of kernels.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Walk(ReadOnlySpan<Box> boxes, Span<double> x, Span<double> y, Span<double> masses)
    {
        Walker first = default, second = default;
        (first.X, first.Y) = (Vector256.Create<double>(x), Vector256.Create<double>(y));
        (second.X, second.Y) = (Vector256.Create<double>(x[Lanes..]), Vector256.Create<double>(y[Lanes..]));
        for (var at = 0; at < boxes.Length;)
        {
            ref readonly var box = ref boxes[at];
            var after = Vector256.Create(at + 1.0);
            var opened = first.Meet(box, after) | second.Meet(box, after);
            at = opened.ExtractMostSignificantBits() != 0 ? at + 1 : box.Next;
        }
        Vector512.Create(first.PushX, second.PushX).CopyTo(x);
        Vector512.Create(first.PushY, second.PushY).CopyTo(y);
        Vector512.Create(first.Mass, second.Mass).CopyTo(masses);
    }

    /// <summary>Halves the box until it parts the points, and adds it, followed by the boxes of its quarters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Build(Span<int> points, Vector128<double> centre, Vector128<double> half)
    {
        if (points.IsEmpty) return;
        var (sum, low, high) = Extent(points);
        var (place, side, reach) = (_count++, Longer(high - low), 0.0);
        // Points that are only rounding errors apart may lie outside every smaller box, and are left as one body.
        for (; side > 0 && 4 * Longer(half) >= side; centre += Vector128.ConditionalSelect(Above(low, centre), half, -half))
        {
            half *= 0.5;
            if (Above(low, centre).AsInt64() == Above(high, centre).AsInt64()) continue;
            var west = Part(points, 0, centre[0]);
            int southWest = Part(points[..west], 1, centre[1]), southEast = west + Part(points[west..], 1, centre[1]);
            var across = Vector128.Create(half[0], -half[1]);
            Build(points[..southWest], centre - half, half);
            Build(points[southWest..west], centre - across, half);
            Build(points[west..southEast], centre + across, half);
            Build(points[southEast..], centre + half, half);
            reach = 2 * Longer(half) / theta;
            break;
        }
        sum /= points.Length;
        _boxes[place] = new(sum[0], sum[1], reach * reach, points.Length, _count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Above(Vector128<double> place, Vector128<double> centre) =>
        Vector128.GreaterThanOrEqual(place, centre);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Longer(Vector128<double> sides) => double.MaxNative(sides[0], sides[1]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector128<double> Sum, Vector128<double> Low, Vector128<double> High) Extent(ReadOnlySpan<int> points)
    {
        var places = Tsne.Pairs(map);
        Vector128<double> sum = default, low = places[points[0]], high = low;
        foreach (var point in points)
        {
            sum += places[point];
            low = Vector128.MinNative(low, places[point]);
            high = Vector128.MaxNative(high, places[point]);
        }
        return (sum, low, high);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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

    /// <summary>A centre of mass, how near a point must be to open it, and the next box that is not inside this one.</summary>
    private readonly record struct Box(double X, double Y, double SquaredReach, double Points, int Next);

    /// <summary>Four points. One that took a box as a body rests until the box numbered Resume.</summary>
    private struct Walker
    {
        public Vector256<double> X, Y, PushX, PushY, Mass, Resume;

        /// <summary>Gives the lanes that must open the box, whose number is one below <paramref name="after"/>.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<double> Meet(in Box box, Vector256<double> after)
        {
            Vector256<double> gapX = Vector256.Create(box.X) - X, gapY = Vector256.Create(box.Y) - Y;
            Vector256<double> square = gapX * gapX + gapY * gapY, awake = Vector256.LessThan(Resume, after);
            var near = Vector256.LessThan(square, Vector256.Create(box.SquaredReach));
            var taken = Vector256.AndNot(awake, near);
            var kernel = Vector256<double>.One / (Vector256<double>.One + square);
            var mass = kernel * box.Points & taken;
            Mass += mass;
            mass *= kernel;
            PushX += mass * gapX;
            PushY += mass * gapY;
            Resume = Vector256.MaxNative(Resume, Vector256.Create((double)box.Next) & taken);
            return awake & near;
        }
    }
}
