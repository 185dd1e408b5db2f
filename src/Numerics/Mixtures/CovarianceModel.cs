namespace ScClust.Numerics.Mixtures;

/// <summary>
/// One of mclust's covariance models. Its three letters say whether the components' volumes, shapes and orientations are Equal,
/// Variable or the Identity.
/// </summary>
internal sealed record CovarianceModel(string Name)
{
    private static readonly CovarianceModel[] All =
        Array.ConvertAll("EII VII EEI VEI EVI VVI EEE VEE EVE VVE EEV VEV EVV VVV".Split(' '), name => new CovarianceModel(name));

    public char Volume => Name[0];

    public char Shape => Name[1];

    public char Orientation => Name[2];

    /// <summary>With one feature only the volume can differ, and orientations need more cells than features.</summary>
    public static CovarianceModel[] For(int cells, int features) =>
        All[..(features == 1 ? 2 : cells <= features ? 6 : All.Length)];

    /// <summary>The free parameters of a mixture: weights, means and covariances.</summary>
    public long Parameters(int components, int features)
    {
        long Copies(char letter) => letter switch { 'I' => 0, 'E' => 1, _ => components };
        return components - 1 + (long)components * features
            + Copies(Volume) + Copies(Shape) * (features - 1) + Copies(Orientation) * (features * (features - 1L) / 2);
    }
}
