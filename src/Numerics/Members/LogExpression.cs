using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Pca;

namespace ScClust.Numerics.Members;

/// <summary>
/// log2(CPM + 1), on which SC3, CIDR and t-SNE work. Values that are no counts are taken as per million already.
/// </summary>
/// <param name="Values">Genes by cells, without stored zeros.</param>
/// <param name="Libraries">What each cell was divided by.</param>
/// <param name="OfCounts">Whether those are the cells' totals.</param>
internal sealed record LogExpression(Matrix Values, double[] Libraries, bool OfCounts)
{
    private const double Million = 1e6;

    public static LogExpression Of(Matrix input, bool counts)
    {
        var libraries = input.EachCell((_, cell) => counts ? Math.Max(double.Epsilon, Rows.Sum(cell.Values)) : Million);
        return new(PackedColumns.Of(input.Combine(Axis.Columns, libraries, Level)).AsMatrix().ToCompressed(Axis.Columns),
            libraries, counts);
    }

    /// <summary>CIDR's thresholds often equal the level of a count, so both must come from this one expression.</summary>
    public static double Level(double count, double library) =>
        count == 0 ? 0 : PortableMath.Log1P(count / library * Million) / PortableMath.Ln2;

    /// <summary>Principal components of the centred genes that vary most, or of all that vary.</summary>
    public Points Components(int count, int? genes)
    {
        var moments = GeneMoments.Compute(Values);
        var variances = moments.VariancesOf(0);
        var chosen = TopGenes.Choose(variances, Math.Min(genes ?? ushort.MaxValue, variances.Count(variance => variance > 0)));
        if (chosen is []) throw new UnsuitableDataException("No gene varies between the cells.");
        ScaledCells[] cells =
        [
            ScaledCells.From(
                Values.Subset(Axis.Rows, chosen), Arrays.Gather<double>(moments.Means, chosen),
                Array.ConvertAll(chosen, _ => 1.0),
                new(Scale: false, Cap: double.PositiveInfinity)),
        ];
        return PrincipalComponents.Project(cells, PrincipalComponents.Fit(cells, new(count, Tolerance: 1e-3)));
    }
}
