namespace ScClust.Numerics.Pca;

/// <summary>Options of a PCA. There are never more components than genes, nor as many as cells.</summary>
/// <param name="MaxComponents">The most components; without a noise margin, their number.</param>
/// <param name="MinComponents">The fewest components that a noise margin may leave.</param>
/// <param name="NoiseMargin">
/// If positive, keep only components whose singular value exceeds this multiple of the noise edge, such as 1.02.
/// </param>
/// <param name="Tolerance">
/// The largest residual of a component, relative to its variance. The variance itself is good to about the square of this.
/// </param>
/// <param name="Recentre">Whether to fit the design's effects again after the cap. Seurat does not.</param>
/// <param name="NoiseCeiling">
/// The most variance of a gene that counts as noise: 1 if genes were scaled by their technical deviation. A component
/// below twice this must also clear the edge with all of its genes' variance counted as noise.
/// </param>
public sealed record PcaOptions(
    int MaxComponents = 50, int MinComponents = 1, double NoiseMargin = 0, double Tolerance = 1e-6, bool Recentre = true,
    double NoiseCeiling = double.PositiveInfinity);

/// <summary>Principal components, largest first. The largest loading of each, by size, is positive.</summary>
/// <param name="Genes">The number of genes.</param>
/// <param name="Rotation">The gene loadings, component after component.</param>
/// <param name="Centre">What projection takes off the stored values: the effects of the cells' design.</param>
/// <param name="Variances">Each component's variance: its squared singular value over cells - 1.</param>
/// <param name="TotalVariance">The sum of the genes' variances.</param>
/// <param name="NoiseVariance">
/// The noise edge as a variance: what the first component would have if the genes were independent.
/// </param>
/// <param name="AboveNoise">How many of these components exceed the edge, by the noise margin if there is one.</param>
public sealed record PcaModel(
    int Genes, double[] Rotation, double[] Centre, double[] Variances, double TotalVariance, double NoiseVariance, int AboveNoise)
{
    /// <summary>The number of components.</summary>
    public int Components => Variances.Length;

    /// <summary>The loading of each gene on one component.</summary>
    public ReadOnlySpan<double> Loadings(int component) => Rotation.AsSpan(component * Genes, Genes);

    /// <summary>The first components alone.</summary>
    public PcaModel First(int count) =>
        this with
        {
            Rotation = Rotation[..(count * Genes)],
            Variances = Variances[..count],
            AboveNoise = Math.Min(AboveNoise, count),
        };

    /// <summary>
    /// A model whose scores keep the levels of so many blocks, as in scran's multi-batch PCA. They are not centred.
    /// </summary>
    public PcaModel KeepingLevels(int blocks) =>
        this with { Centre = [.. new double[blocks * Genes], .. Centre[(blocks * Genes)..]] };
}
