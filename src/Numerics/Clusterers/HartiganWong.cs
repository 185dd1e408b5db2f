using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Clusterers;

/// <summary>
/// One run of k-means that moves single cells whenever that lowers the sum of squares. A pass that tries every cluster alternates
/// with quick passes that try only each cell's runner-up. Those skip, by the triangle inequality, cells that cannot move.
/// </summary>
internal sealed class HartiganWong
{
    private const int MaxQuickPasses = 50;
    private const double RoundingMargin = 1 - 1e-9;
    private readonly Observations _data, _centres;
    private readonly double[] _values, _centreValues;
    private readonly int _features;
    private readonly Cell[] _cells;
    private readonly Cluster[] _clusters;
    private long _moves = 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public HartiganWong(Observations data, Observations centres)
    {
        (_data, _centres) = (data, centres with { Values = [.. centres.Values] });
        (_values, _centreValues, _features) = (data.Values, _centres.Values, data.Features);
        (_cells, _clusters) = (new Cell[data.Count], new Cluster[centres.Count]);
        for (var i = 0; i < _cells.Length; i++)
        {
            ref var cell = ref _cells[i];
            double least = double.PositiveInfinity, second = least;
            for (var cluster = 0; cluster < _clusters.Length; cluster++)
            {
                var square = Square(i, cluster);
                if (square < least) (cell.RunnerUp, second, cell.Own, least) = (cell.Own, least, cluster, square);
                else if (square < second) (cell.RunnerUp, second) = (cluster, square);
            }
            _clusters[cell.Own].Size++;
        }
        SetMeans();
        foreach (ref var cluster in _clusters.AsSpan()) cluster.Resize(0, _moves);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public KMeansResult Run(int iterations)
    {
        for (var iteration = 0; iteration < iterations && _clusters.Length > 1 && TryAllClusters(); iteration++) TryRunnersUp();
        SetMeans();
        var (labels, within) = (new int[_cells.Length], 0.0);
        for (var i = 0; i < labels.Length; i++) within += Square(i, labels[i] = _cells[i].Own);
        return new(labels, _centres, within);
    }

    /// <summary>Rows are short, so reaching them through their tables would take a tenth of the time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Square(int cell, int cluster) => Rows.SquaredDistance(
        MemoryMarshal.CreateReadOnlySpan(ref _values[cell * _features], _features),
        MemoryMarshal.CreateReadOnlySpan(ref _centreValues[cluster * _features], _features));

    /// <summary>Returns whether any cell moved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryAllClusters()
    {
        var (clusters, before) = (_clusters, _moves);
        for (var i = 0; i < _cells.Length; i++)
        {
            ref var cell = ref _cells[i];
            if (clusters[cell.Own].Size == 1) continue;
            var (best, square) = (cell.RunnerUp, Square(i, cell.RunnerUp));
            var (cost, ownChanged) = (square * clusters[best].Joining, clusters[cell.Own].ChangedAt > cell.TriedAt);
            for (var other = 0; other < clusters.Length; other++)
            {
                if (other == cell.Own || other == cell.RunnerUp || !(ownChanged || clusters[other].ChangedAt > cell.TriedAt))
                    continue;
                var candidate = Square(i, other);
                if (candidate * clusters[other].Joining < cost)
                    (best, square, cost) = (other, candidate, candidate * clusters[other].Joining);
            }
            (cell.RunnerUp, cell.TriedAt) = (best, _moves);
            Decide(i, square);
        }
        return _moves > before;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryRunnersUp()
    {
        var (cells, clusters, quiet) = (_cells, _clusters, 0);
        for (var pass = 0; pass < MaxQuickPasses; pass++)
        {
            for (var i = 0; i < cells.Length; i++)
            {
                if (quiet++ == cells.Length) return;
                ref var cell = ref cells[i];
                ref Cluster own = ref clusters[cell.Own], other = ref clusters[cell.RunnerUp];
                double atMost = cell.Near + own.Travelled, atLeast = cell.Far - other.Travelled;
                if (atMost * own.RootOfLeaving < atLeast * other.RootOfJoining || own.Size == 1) continue;
                if (Decide(i, Square(i, cell.RunnerUp))) quiet = 0;
            }
        }
    }

    /// <summary>Moves a cell to its runner-up, at the given squared distance, if that pays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Decide(int i, double otherSquare)
    {
        ref var cell = ref _cells[i];
        ref Cluster own = ref _clusters[cell.Own], other = ref _clusters[cell.RunnerUp];
        double ownSquare = Square(i, cell.Own), near = Math.Sqrt(ownSquare), far = Math.Sqrt(otherSquare);
        if (otherSquare * other.Joining >= ownSquare * own.Leaving)
        {
            (cell.Near, cell.Far) = (near - own.Travelled, far + other.Travelled);
            return false;
        }
        Move(i, near, far);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Move(int i, double near, double far)
    {
        ref var cell = ref _cells[i];
        ref Cluster own = ref _clusters[cell.Own], other = ref _clusters[cell.RunnerUp];
        (cell.Near, cell.Far) = (far - other.Travelled, near + own.Travelled);
        own.Resize(-1, ++_moves);
        other.Resize(1, _moves);
        Rows.Pull(_centres.Row(cell.Own), _data[i], -1.0 / own.Size);
        Rows.Pull(_centres.Row(cell.RunnerUp), _data[i], 1.0 / other.Size);
        own.Travelled += near / own.Size;
        other.Travelled += far / other.Size;
        (cell.Own, cell.RunnerUp) = (cell.RunnerUp, cell.Own);
    }

    /// <summary>A centre without cells stays where it is; joining it is free, so it gets the next cell that can move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetMeans()
    {
        var sums = Observations.Zeros(_clusters.Length, _data.Features);
        for (var i = 0; i < _cells.Length; i++) DoubleVectors.AddScaled(sums.Row(_cells[i].Own), 1, _data[i]);
        for (var at = 0; at < sums.Values.Length; at++)
            if (_clusters[at / sums.Features].Size is > 0 and var size) _centres.Values[at] = sums.Values[at] / size;
    }

    private struct Cell
    {
        public int Own, RunnerUp;
        public long TriedAt;

        // The distances to both centres when last measured, less and plus how far each had travelled by then.
        public double Near, Far;
    }

    private struct Cluster
    {
        public int Size;
        public long ChangedAt;
        public double Travelled;

        // What a cell at squared distance 1 saves by leaving, and costs by joining.
        public double Leaving, Joining, RootOfLeaving, RootOfJoining;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Resize(int change, long time)
        {
            (Size, ChangedAt) = (Size + change, time);
            (Leaving, Joining) = (Size / (Size - 1.0), Size / (Size + 1.0));
            (RootOfLeaving, RootOfJoining) = (Math.Sqrt(Leaving), Math.Sqrt(Joining) * RoundingMargin);
        }
    }
}
