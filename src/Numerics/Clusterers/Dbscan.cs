using System.Runtime.CompilerServices;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Clusterers;

/// <summary>DBSCAN (Ester and others 1996) in the plane, with the points sorted into squares as wide as the radius.</summary>
internal sealed class Dbscan
{
    // Rounding must not put two points that are one radius apart two squares apart.
    private const double Slack = 1.000001;

    private readonly double[] _map;
    private readonly double _radius;
    private readonly Dictionary<(long, long), int[]> _squares;
    private readonly int[] _reach;
    private readonly List<int> _near = [];

    public Dbscan(Observations map, double radius)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(map.Features, 2);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(radius);
        (_map, _radius) = (map.Values, radius);
        _squares = Enumerable.Range(0, map.Count).GroupBy(SquareOf).ToDictionary(square => square.Key, own => own.ToArray());
        _reach = [.. Enumerable.Range(0, map.Count).Select(point => Near(point).Count)];
    }

    /// <summary>Whether so many points, itself included, lie within the radius.</summary>
    public bool IsCore(int point, int minPoints) => _reach[point] >= minPoints;

    /// <summary>Clusters in the order of their first core points; the first takes a contested point. Noise is in none.</summary>
    public Grouping Cluster(int minPoints)
    {
        var (labels, clusters, open) = (Array.ConvertAll(_reach, _ => Grouping.None), 0, new Stack<int>());
        for (var seed = 0; seed < labels.Length; seed++)
        {
            if (labels[seed] != Grouping.None || !IsCore(seed, minPoints)) continue;
            for (open.Push(seed); open.TryPop(out var core);)
            {
                foreach (var point in Near(core))
                {
                    if (labels[point] != Grouping.None) continue;
                    labels[point] = clusters;
                    if (IsCore(point, minPoints)) open.Push(point);
                }
            }
            clusters++;
        }
        return new(clusters, labels);
    }

    private (long X, long Y) SquareOf(int point) =>
        ((long)Math.Floor(_map[2 * point] / (Slack * _radius)), (long)Math.Floor(_map[2 * point + 1] / (Slack * _radius)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<int> Near(int point)
    {
        _near.Clear();
        var (column, row) = SquareOf(point);
        for (var square = 0; square < 9; square++)
        {
            foreach (var other in _squares.GetValueOrDefault((column + square / 3 - 1, row + square % 3 - 1), []))
            {
                double x = _map[2 * other] - _map[2 * point], y = _map[2 * other + 1] - _map[2 * point + 1];
                if (Math.Sqrt(x * x + y * y) <= _radius) _near.Add(other);
            }
        }
        return _near;
    }
}
