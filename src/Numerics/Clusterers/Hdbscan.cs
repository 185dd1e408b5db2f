using System.Runtime.CompilerServices;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Clusterers;

/// <summary>
/// Labels from 0, with -1 for noise; each cell's core distance; and the weights of the spanning tree, ascending.
/// </summary>
internal sealed record HdbscanResult(int[] Labels, double[] CoreDistances, double[] TreeWeights);

/// <summary>HDBSCAN* (Campello, Moulavi and Sander) on Euclidean distances, in quadratic time but linear memory.</summary>
internal static class Hdbscan
{
    /// <summary>
    /// <paramref name="minPoints"/> is both the smallest cluster and the neighbourhood, which counts the cell itself.
    /// </summary>
    public static HdbscanResult Cluster(Observations cells, int minPoints)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(minPoints, 2);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(minPoints, cells.Count);
        var panels = new RowPanels(cells);
        var cores = CoreSquares(cells, panels, minPoints);
        var (from, squares) = SpanningTree(cells, panels, cores);
        var order = new StableSorter().Ascending(squares.AsSpan(1)).ToArray();
        (int From, int To, double Weight)[] edges = Array.ConvertAll(order, i => (from[i + 1], i + 1, Math.Sqrt(squares[i + 1])));
        return new(StableClusters.Select(edges, minPoints), Array.ConvertAll(cores, Math.Sqrt),
            Array.ConvertAll(edges, edge => edge.Weight));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] CoreSquares(Observations cells, RowPanels panels, int minPoints)
    {
        double[] cores = new double[cells.Count], squares = new double[panels.PaddedCount], nearest = new double[minPoints];
        for (var cell = 0; cell < cores.Length; cell++)
        {
            panels.Measure<SquaredGaps>(cells[cell], squares);
            Array.Fill(nearest, double.PositiveInfinity);
            foreach (var square in squares.AsSpan(0, cores.Length))
            {
                if (square >= nearest[^1]) continue;
                var at = minPoints - 1;
                for (; at > 0 && nearest[at - 1] > square; at--) nearest[at] = nearest[at - 1];
                nearest[at] = square;
            }
            cores[cell] = nearest[^1];
        }
        return cores;
    }

    /// <summary>
    /// Prim's tree from cell 0: for each other cell, the cell that it joined and their squared mutual reachability.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] From, double[] Squares) SpanningTree(Observations cells, RowPanels panels, double[] cores)
    {
        var (from, reach, squares) = (new int[cores.Length], new double[cores.Length], new double[panels.PaddedCount]);
        Array.Fill(reach, double.PositiveInfinity);
        var outside = Arrays.Sequence(cores.Length).AsSpan(1);
        for (var newest = 0; !outside.IsEmpty; outside = outside[..^1])
        {
            panels.Measure<SquaredGaps>(cells[newest], squares);
            var (next, least, core) = (0, double.PositiveInfinity, cores[newest]);
            for (var i = 0; i < outside.Length; i++)
            {
                var cell = outside[i];
                var square = double.MaxNative(squares[cell], double.MaxNative(core, cores[cell]));
                if (square < reach[cell]) (reach[cell], from[cell]) = (square, newest);
                if (reach[cell] < least) (next, least) = (i, reach[cell]);
            }
            newest = outside[next];
            outside[(next + 1)..].CopyTo(outside[next..]);
        }
        return (from, reach);
    }
}
