using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Genes;

/// <summary>A matrix that is read one gene at a time, as often as needed, without being held whole.</summary>
/// <param name="Genes">The number of genes.</param>
/// <param name="Cells">The number of cells.</param>
/// <param name="Runs">Consecutive genes by all cells. It is enumerated anew for each pass.</param>
internal sealed record GeneRows(int Genes, int Cells, IEnumerable<Matrix> Runs)
{
    public static GeneRows Of(Matrix values) => new(values.Rows, values.Columns, [values]);

    public void ForEach(Action<int, SparseVector> visit)
    {
        var gene = 0;
        foreach (var run in Runs)
        {
            var reader = run.Read(Axis.Rows);
            for (var row = 0; row < run.Rows; row++) visit(gene++, reader.Sparse(row));
        }
    }

    /// <summary>The sum of each cell.</summary>
    public double[] Totals()
    {
        var totals = new double[Cells];
        ForEach((_, entries) =>
        {
            for (var i = 0; i < entries.Count; i++) totals[entries.Indices[i]] += entries.Values[i];
        });
        return totals;
    }
}
