namespace ScClust.Numerics.Pca;

/// <summary>Reads the number of components off the plot of their variances.</summary>
public static class Elbow
{
    /// <summary>
    /// The component that lies farthest below the line from the first to the last; at least the second, if any.
    /// </summary>
    public static int Components(double[] variances)
    {
        if (variances.Length <= 2) return variances.Length;
        var slope = (variances[^1] - variances[0]) / (variances.Length - 1);
        return Math.Max(2, 1 + Kernels.Rows.Least([.. variances.Select((variance, i) => variance - slope * i)]));
    }
}
