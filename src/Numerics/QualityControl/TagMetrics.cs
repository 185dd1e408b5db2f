using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.QualityControl;

/// <summary>The quality metrics of each cell in antibody tags or CRISPR guides.</summary>
/// <param name="Totals">The sum of its counts.</param>
/// <param name="Detected">The number of tags whose count is not zero.</param>
/// <param name="ControlTotals">The sum over the control tags.</param>
/// <param name="Largest">Its largest count.</param>
/// <param name="LargestRows">The row of that count; the lowest if several have it.</param>
public sealed record TagMetrics(double[] Totals, int[] Detected, double[] ControlTotals, double[] Largest, int[] LargestRows)
{
    /// <summary>Measures the cells of one chunk.</summary>
    /// <param name="counts">Tags by cells.</param>
    /// <param name="controls">The rows of the controls, such as isotypes; may be empty.</param>
    public static TagMetrics Compute(Matrix counts, IReadOnlyList<int> controls)
    {
        counts.CheckIndices(Axis.Rows, controls, nameof(controls));
        var (cells, isControl) = (counts.Columns, new bool[counts.Rows]);
        foreach (var row in controls) isControl[row] = true;
        var metrics = new TagMetrics(new double[cells], new int[cells], new double[cells], new double[cells], new int[cells]);
        var reader = counts.Read(Axis.Columns, order: Arrays.Sequence(cells));
        for (var cell = 0; cell < cells; cell++)
        {
            var entries = reader.Sparse(cell);
            for (var i = 0; i < entries.Count; i++)
            {
                var (row, count) = (entries.Indices[i], entries.Values[i]);
                metrics.Totals[cell] += count;
                if (count != 0) metrics.Detected[cell]++;
                if (isControl[row]) metrics.ControlTotals[cell] += count;
                if (count > metrics.Largest[cell]) (metrics.Largest[cell], metrics.LargestRows[cell]) = (count, row);
            }
        }
        return metrics;
    }

    /// <summary>Joins the metrics of chunks, in order.</summary>
    public static TagMetrics Concat(IReadOnlyList<TagMetrics> chunks) => new(
        Arrays.Concat(chunks.Select(chunk => chunk.Totals)), Arrays.Concat(chunks.Select(chunk => chunk.Detected)),
        Arrays.Concat(chunks.Select(chunk => chunk.ControlTotals)), Arrays.Concat(chunks.Select(chunk => chunk.Largest)),
        Arrays.Concat(chunks.Select(chunk => chunk.LargestRows)));

    /// <summary>Each cell's largest count as a share of its total; NaN for a cell without counts.</summary>
    public double[] LargestShares() => [.. Largest.Zip(Totals, (largest, total) => largest / total)];
}
