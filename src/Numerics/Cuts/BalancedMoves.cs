using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Cuts;

/// <summary>
/// Fiduccia and Mattheyses' refinement, for any number of parts: a pass moves each vertex at most once, also at a loss, and
/// then goes back to its best state. Of two states, the better is nearer to balance, or else cuts less. No part is emptied.
/// </summary>
internal sealed class BalancedMoves
{
    private const int MostPasses = 8, Patience = 25;
    private const double LeastGain = 1e-9;
    private readonly double[] _weights, _loads;
    private readonly int[] _parts, _sizes;
    private readonly double _lightest, _heaviest;
    private readonly Pulls _pulls;

    private BalancedMoves(CutProblem problem, int[] parts, int k, double balance)
    {
        (_weights, _parts, _loads, _sizes, _pulls) = (problem.Weights, parts, new double[k], new int[k], new(problem, parts, k));

        // Whole bounds keep the sums of whole weights exact.
        (_lightest, _heaviest) = (Math.Floor(problem.MeanWeight(k) / balance), Math.Ceiling(problem.MeanWeight(k) * balance));
        foreach (var (vertex, part) in parts.Index())
            (_loads[part], _sizes[part]) = (_loads[part] + _weights[vertex], _sizes[part] + 1);
    }

    /// <summary>Improves the parts in place, and gives the weight by which they still break the balance.</summary>
    public static double Refine(CutProblem problem, int[] parts, int k, double balance)
    {
        var (moves, passes) = (new BalancedMoves(problem, parts, k, balance), 0);
        while (passes < MostPasses && moves.Pass()) passes++;
        return moves._loads.Sum(moves.Excess);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Excess(double load) => load > _heaviest ? load - _heaviest : load < _lightest ? _lightest - load : 0;

    private bool Pass()
    {
        var (moved, undo, kept) = (new bool[_parts.Length], new Stack<(int Vertex, int Part)>(), 0);
        double relief = 0, gain = 0;
        while (undo.Count < kept + Patience && Next(moved) is { Vertex: >= 0 } move)
        {
            undo.Push((move.Vertex, _parts[move.Vertex]));
            Move(move.Vertex, move.To);
            (moved[move.Vertex], relief, gain) = (true, relief + move.Relief, gain + move.Gain);
            if (relief > 0 || (relief == 0 && gain > LeastGain)) (kept, relief, gain) = (undo.Count, 0, 0);
        }
        while (undo.Count > kept && undo.Pop() is var (vertex, part)) Move(vertex, part);
        return kept > 0;
    }

    /// <summary>
    /// The move that mends the balance most cheaply; failing that, the best that keeps it; failing that, the best.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Vertex, int To, double Relief, double Gain) Next(bool[] moved)
    {
        var (pulls, count, excess) = (_pulls.Table.Values, _parts.Length, Array.ConvertAll(_loads, Excess));
        var (best, bestRank, bestWorth) = ((-1, 0, 0.0, 0.0), -2, 0.0);
        for (var vertex = 0; vertex < count; vertex++)
        {
            var (from, weight) = (_parts[vertex], _weights[vertex]);
            if (moved[vertex] || _sizes[from] == 1) continue;
            double leaving = excess[from] - Excess(_loads[from] - weight), held = pulls[from * count + vertex];
            for (var to = 0; to < excess.Length; to++)
            {
                double relief = leaving + excess[to] - Excess(_loads[to] + weight), gain = pulls[to * count + vertex] - held;
                var (rank, worth) = relief > 0 ? (1, gain / relief) : (relief == 0 ? 0 : -1, gain);
                if (to != from && (rank > bestRank || (rank == bestRank && worth > bestWorth)))
                    (best, bestRank, bestWorth) = ((vertex, to, relief, gain), rank, worth);
            }
        }
        return best;
    }

    private void Move(int vertex, int to)
    {
        var from = _parts[vertex];
        (_loads[from], _sizes[from]) = (_loads[from] - _weights[vertex], _sizes[from] - 1);
        (_loads[to], _sizes[to]) = (_loads[to] + _weights[vertex], _sizes[to] + 1);
        _pulls.Move(vertex, to);
    }
}
