using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Pca;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Clusterers;

/// <summary>The defaults are diceR's.</summary>
/// <param name="Columns">Units across the grid (xdim); by default from the data.</param>
/// <param name="Rows">Units down the grid (ydim); by default from the data.</param>
/// <param name="Passes">Training steps per cell (rlen).</param>
/// <param name="FirstRate">The learning rate at the start.</param>
/// <param name="LastRate">The learning rate at the end.</param>
internal sealed record SomOptions(
    int? Columns = null, int? Rows = null, int Passes = 200, double FirstRate = 0.05, double LastRate = 0.01)
{
    /// <summary>What is wrong with these options for so many cells and clusters, or null.</summary>
    public string? Objection(int cells, int k)
    {
        var (units, most) = ((long)(Columns ?? 1) * (Rows ?? 1), Math.Min(cells, SelfOrganisingMap.MaxUnits));
        if (Columns < 1 || Rows < 1 || Passes < 1) return "Set --xdim, --ydim and --rlen to at least 1.";
        if (FirstRate is not (> 0 and <= 1) || LastRate is not (>= 0 and <= 1))
            return "Set both rates of --alpha between 0 and 1.";
        return units > most || (Columns is not null && Rows is not null && units < k)
            ? $"Its grid has {units} units, but needs between {k} and {most}. Change --xdim and --ydim, or leave them out."
            : null;
    }
}

/// <summary>Kohonen's online self-organising map on a hexagonal grid.</summary>
internal static class SelfOrganisingMap
{
    public const int MaxUnits = 5000;

    /// <summary>About 5 √n units, but no more than cells and no fewer than <paramref name="leastUnits"/>.</summary>
    public static (int Columns, int Rows) Grid(Observations cells, SomOptions options, int leastUnits)
    {
        if (options is { Columns: { } across, Rows: { } down }) return (across, down);
        var units = Math.Max(leastUnits, Math.Min(5 * Math.Sqrt(cells.Count), Math.Min(cells.Count, MaxUnits)));
        var given = options.Columns ?? options.Rows;
        var exact = given ?? Math.Max(1, Math.Sqrt(units / Elongation(cells)));
        var side = (int)exact;
        var other = Math.Max((int)(units / exact), (leastUnits + side - 1) / side);
        return options.Rows is null ? (side, other) : (other, side);
    }

    /// <summary>The trained code of each unit, row after row of the grid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Observations Train(Observations cells, (int Columns, int Rows) grid, SomOptions options, SeededRandom random)
    {
        var (units, order) = (grid.Columns * grid.Rows, Arrays.Sequence(cells.Count));
        random.Shuffle(order.AsSpan());
        var codes = new RowPanels(cells.Subset([.. Enumerable.Range(0, units).Select(unit => order[unit % order.Length])]));
        var (gaps, squares) = (GridDistances(grid.Columns, units, codes.PaddedCount), new double[codes.PaddedCount]);
        var firstRadius = gaps.Values.Where(double.IsFinite).Order().ElementAt((units * units - 1) * 2 / 3);

        var steps = (long)options.Passes * order.Length;
        for (long step = 0; step < steps; step++)
        {
            var cell = cells[random.Next(order.Length)];
            var progress = (double)step / steps;
            codes.Measure<SquaredGaps>(cell, squares);
            var rate = options.FirstRate + (options.LastRate - options.FirstRate) * progress;
            codes.Pull(cell, rate, gaps[Rows.Least(squares.AsSpan(0, units))], firstRadius * (1 - progress));
        }
        var features = cells.Features;
        return new(features, [.. Enumerable.Range(0, units * features).Select(at => codes[at / features, at % features])]);
    }

    private static Observations GridDistances(int columns, int units, int stride)
    {
        var gaps = Observations.Zeros(units, stride);
        Array.Fill(gaps.Values, double.PositiveInfinity);
        double Across(int unit) => unit % columns + unit / columns % 2 / 2.0;
        for (var a = 0; a < units; a++)
        {
            for (var b = 0; b < units; b++)
            {
                double across = Across(a) - Across(b), down = a / columns - b / columns;
                gaps.Row(a)[b] = Math.Sqrt(across * across + 0.75 * down * down);
            }
        }
        return gaps;
    }

    /// <summary>The ratio of the two largest eigenvalues of the correlations between the features that vary.</summary>
    private static double Elongation(Observations cells)
    {
        var features = cells.Transposed();
        features =
            features.Subset([.. Enumerable.Range(0, features.Count).Where(i => features[i].ContainsAnyExcept(features[i][0]))]);
        if (features.Count < 2) return double.PositiveInfinity;
        for (var i = 0; i < features.Count; i++)
        {
            Rows.Centre(features.Row(i));
            TensorPrimitives.Divide(features[i], Math.Sqrt(DoubleVectors.Dot(features[i], features[i])), features.Row(i));
        }
        void Multiply(double[] vector, double[] product) =>
            DenseProduct.OfRows(features, DenseProduct.Of(new(vector.Length, vector), features)).Values.CopyTo(product, 0);
        var values = Lanczos.Solve(features.Count, Multiply, new(2, 2, double.PositiveInfinity, 1e-6, 1e-9)).Values;
        return values[0] / Math.Max(values[1], 1e-9);
    }
}
