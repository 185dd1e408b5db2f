using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Pca;

namespace ScClust.Numerics.DropClust;

/// <summary>The genes that load most on the principal components whose scores have most modes.</summary>
internal static class ComponentGenes
{
    private const int Components = 50, Chosen = 10;

    /// <summary>Places among the coordinates of the cells, ascending.</summary>
    public static int[] Choose(Points cells, int count)
    {
        if (count >= cells.Dimensions) return Arrays.Sequence(cells.Dimensions);
        var values = new DenseMatrix(cells.Dimensions, cells.Count, Axis.Columns, Observations.Of(cells).Values).ToCompressed(
            Axis.Columns);
        double[] means = cells.Mean(Arrays.Sequence(cells.Count)), ones = Array.ConvertAll(means, _ => 1.0);
        ScaledCells[] centred = [ScaledCells.From(values, means, ones, new(Scale: false, Cap: double.PositiveInfinity))];
        var model = PrincipalComponents.Fit(Gram.Of(centred), new(Components));
        var scores = Observations.Of(PrincipalComponents.Project(centred, model)).Transposed();
        var modal =
            TopGenes.Rank([.. Enumerable.Range(0, scores.Count).Select(own => Modes.Count(scores[own].ToArray()))], Chosen);
        return TopGenes.Choose(
            [.. means.Select((_, gene) => modal.Max(component => Math.Abs(model.Loadings(component)[gene])))], count);
    }
}
