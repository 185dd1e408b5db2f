namespace ScClust.Numerics.Statistics;

/// <summary>Takes the stored values of one vector after another, and places the zeros among them by their number.</summary>
internal sealed class QuantileTally(int vectors, int[] sizes, double[] shares, bool skipNaN = false)
{
    private readonly List<double>[] _values = Array.ConvertAll(sizes, _ => new List<double>());

    /// <summary>For each share, by group and then by vector.</summary>
    public double[][] Quantiles { get; } = Array.ConvertAll(shares, share => share is >= 0 and <= 1
        ? new double[checked(vectors * sizes.Length)]
        : throw new ArgumentOutOfRangeException(nameof(shares), share, "A share must lie between 0 and 1."));

    public void Add(int group, double value) => _values[group].Add(value);

    public void Finish(int vector)
    {
        foreach (var (group, values) in _values.Index())
        {
            var (zeros, missing) = (sizes[group] - values.Count, values.RemoveAll(double.IsNaN));
            values.Sort();
            var (count, negatives) = (values.Count + zeros, values.TakeWhile(value => value < 0).Count());
            for (var share = 0; share < shares.Length; share++)
            {
                var position = (count - 1) * shares[share];
                Quantiles[share][group * vectors + vector] = count == 0 || (missing > 0 && !skipNaN)
                    ? double.NaN
                    : Arithmetic.Quantiles.OfSorted([At((int)position), At((int)Math.Ceiling(position))], position % 1);
            }
            values.Clear();

            double At(int rank) => rank < negatives ? values[rank] : rank < negatives + zeros ? 0 : values[rank - zeros];
        }
    }
}
