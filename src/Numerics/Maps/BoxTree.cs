using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ScClust.Numerics.Maps;

/// <summary>
/// The Barnes-Hut approximation of t-SNE's repulsion, by a quadtree or octree over a map that its owner keeps moving. A box
/// counts as one body when half its longest side is at most theta times its distance. That rule is coarse and sets the scale
/// of the map: a finer one, or boxes fitted to their points, spreads it wider than Rtsne's.
/// </summary>
internal sealed class BoxTree<TAxes>(double[] map, int count, double theta = 0.5) where TAxes : struct, IMapAxes
{
    private const int Walkers = 8, Lanes = 4;
    private readonly int[] _order = Arrays.Sequence(count);
    private readonly Box[] _boxes = new Box[2 * count];
    private int _count;

    /// <summary>Overwrites the gradient with its repulsive part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetRepulsion(double[] gradient)
    {
        var (sum, low, high) = Extent(_order);
        var centre = sum / _order.Length;
        _count = 0;
        Build(_order, centre, Vector256.Max(high - centre, centre - low));
        double total = -_order.Length; // Each point meets itself once.
        Span<double> x = stackalloc double[Walkers], y = stackalloc double[Walkers], z = stackalloc double[Walkers];
        Span<double> masses = stackalloc double[Walkers];
        for (var start = 0; start < _order.Length; start += Walkers)
        {
            var points = _order.AsSpan(start, Math.Min(Walkers, _order.Length - start));
            for (var lane = 0; lane < Walkers; lane++)
            {
                var point = points[Math.Min(lane, points.Length - 1)];
                (x[lane], y[lane]) = (map[2 * point], map[2 * point + 1]);
                if (TAxes.HasDepth) z[lane] = map[2 * count + point];
            }
            Walk(_boxes.AsSpan(0, _count), x, y, z, masses);
            for (var lane = 0; lane < points.Length; lane++)
            {
                (gradient[2 * points[lane]], gradient[2 * points[lane] + 1], total) = (x[lane], y[lane], total + masses[lane]);
                if (TAxes.HasDepth) gradient[2 * count + points[lane]] = z[lane];
            }
        }
        foreach (ref var value in Tsne.Pairs(gradient)) value /= total;
    }

    /// <summary>
    /// Points that lie side by side in the tree walk it together, a lane each. Their places are replaced by the pushes on them,
    /// and the masses are their sums of kernels.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Walk(ReadOnlySpan<Box> boxes, Span<double> x, Span<double> y, Span<double> z, Span<double> masses)
    {
        Walker first = default, second = default;
        (first.X, first.Y) = (Vector256.Create<double>(x), Vector256.Create<double>(y));
        (second.X, second.Y) = (Vector256.Create<double>(x[Lanes..]), Vector256.Create<double>(y[Lanes..]));
        if (TAxes.HasDepth) (first.Z, second.Z) = (Vector256.Create<double>(z), Vector256.Create<double>(z[Lanes..]));
        for (var at = 0; at < boxes.Length;)
        {
            ref readonly var box = ref boxes[at];
            var after = Vector256.Create(at + 1.0);
            var opened = first.Meet(box, after) | second.Meet(box, after);
            at = opened.ExtractMostSignificantBits() != 0 ? at + 1 : box.Next;
        }
        Vector512.Create(first.PushX, second.PushX).CopyTo(x);
        Vector512.Create(first.PushY, second.PushY).CopyTo(y);
        if (TAxes.HasDepth) Vector512.Create(first.PushZ, second.PushZ).CopyTo(z);
        Vector512.Create(first.Mass, second.Mass).CopyTo(masses);
    }

    /// <summary>Halves the box until it parts the points, and adds it, followed by the boxes of its parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Build(Span<int> points, Vector256<double> centre, Vector256<double> half)
    {
        var (sum, low, high) = Extent(points);
        var (place, side, reach) = (_count++, Longest(high - low), 0.0);
        // Points that are only rounding errors apart may lie outside every smaller box, and are left as one body.
        for (; side > 0 && 4 * Longest(half) >= side; centre += Vector256.ConditionalSelect(Above(low, centre), half, -half))
        {
            half *= 0.5;
            if (Above(low, centre).AsInt64() == Above(high, centre).AsInt64()) continue;
            Divide(points, axis: 0, centre, half);
            reach = 2 * Longest(half) / theta;
            break;
        }
        sum /= points.Length;
        _boxes[place] = new(sum[0], sum[1], sum[2], reach * reach, points.Length, _count);
    }

    /// <summary>Parts the points along this axis and each later one, and builds the parts that have any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Divide(Span<int> points, int axis, Vector256<double> centre, Vector256<double> half)
    {
        var below = Part(points, axis, centre[axis]);
        var step = half & Vector256.Equals(Vector256<double>.Indices, Vector256.Create((double)axis));
        for (var upper = 0; upper < 2; upper++)
        {
            var part = upper == 0 ? points[..below] : points[below..];
            var middle = upper == 0 ? centre - step : centre + step;
            if (part.IsEmpty) continue;
            if (axis == (TAxes.HasDepth ? 2 : 1)) Build(part, middle, half);
            else Divide(part, axis + 1, middle, half);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Above(Vector256<double> place, Vector256<double> centre) =>
        Vector256.GreaterThanOrEqual(place, centre);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Longest(Vector256<double> sides) => double.MaxNative(double.MaxNative(sides[0], sides[1]), sides[2]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector256<double> Sum, Vector256<double> Low, Vector256<double> High) Extent(ReadOnlySpan<int> points)
    {
        var pairs = Tsne.Pairs(map);
        Vector256<double> sum = default, low = Vector256.Create(double.MaxValue), high = -low;
        foreach (var point in points)
        {
            var place = Vector256.Create(pairs[point], Vector128.CreateScalar(TAxes.HasDepth ? map[2 * count + point] : 0));
            sum += place;
            low = Vector256.MinNative(low, place);
            high = Vector256.MaxNative(high, place);
        }
        return (sum, low, high);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Part(Span<int> points, int axis, double border)
    {
        var (below, first, stride) = axis == 2 ? (0, 2 * count, 1) : (0, axis, 2);
        for (var i = 0; i < points.Length; i++)
        {
            if (map[first + stride * points[i]] >= border) continue;
            (points[below], points[i]) = (points[i], points[below]);
            below++;
        }
        return below;
    }

    /// <summary>A centre of mass, how near a point must be to open it, and the next box that is not inside this one.</summary>
    private readonly record struct Box(double X, double Y, double Z, double SquaredReach, double Points, int Next);

    /// <summary>Four points. One that took a box as a body rests until the box numbered Resume.</summary>
    private struct Walker
    {
        public Vector256<double> X, Y, Z, PushX, PushY, PushZ, Mass, Resume;

        /// <summary>Gives the lanes that must open the box, whose number is one below <paramref name="after"/>.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<double> Meet(in Box box, Vector256<double> after)
        {
            Vector256<double> gapX = Vector256.Create(box.X) - X, gapY = Vector256.Create(box.Y) - Y;
            Vector256<double> square = gapX * gapX + gapY * gapY, awake = Vector256.LessThan(Resume, after);
            var gapZ = TAxes.HasDepth ? Vector256.Create(box.Z) - Z : default;
            if (TAxes.HasDepth) square += gapZ * gapZ;
            var near = Vector256.LessThan(square, Vector256.Create(box.SquaredReach));
            var taken = Vector256.AndNot(awake, near);
            var kernel = Vector256<double>.One / (Vector256<double>.One + square);
            var mass = kernel * box.Points & taken;
            Mass += mass;
            mass *= kernel;
            PushX += mass * gapX;
            PushY += mass * gapY;
            if (TAxes.HasDepth) PushZ += mass * gapZ;
            Resume = Vector256.MaxNative(Resume, Vector256.Create((double)box.Next) & taken);
            return awake & near;
        }
    }
}
