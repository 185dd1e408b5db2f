using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Normalisation;

/// <summary>Finds the values on a ring from the sums of its windows, by least squares.</summary>
internal static class Deconvolution
{
    // The squared weight of each value's own weak equation, which makes the solution unique.
    private const double Weak = 1e-6, Tolerance = 1e-13;

    /// <param name="length">Of the ring.</param>
    /// <param name="sizes">Of the windows, none above the length.</param>
    /// <param name="sums">For each size, the sum of the window that starts at each place.</param>
    /// <param name="prior">What the weak equations ask each value to be.</param>
    public static double[] Solve(int length, int[] sizes, double[][] sums, double prior)
    {
        // The unknowns are the departures from the prior. Two places d apart share size - d windows, so the normal equations
        // are a convolution, which conjugate gradients solve.
        var reach = sizes.DefaultIfEmpty(1).Max() - 1;
        double[] kernel = [.. Enumerable.Range(-reach, 2 * reach + 1)
            .Select(gap => sizes.Sum(size => Math.Max(0, size - Math.Abs(gap))) + (gap == 0 ? Weak : 0))];
        var residual = new double[length];
        foreach (var (size, own) in sizes.Zip(sums))
        {
            double[] excess = [.. own[^(size - 1)..].Concat(own).Select(sum => sum - size * prior)];
            for (var place = 0; place < length; place++) residual[place] += Rows.Sum(excess.AsSpan(place, size));
        }

        double[] values = [.. Enumerable.Repeat(prior, length)], direction = residual[..], product = new double[length];
        var (wrapped, squares) = (new double[length + 2 * reach], DoubleVectors.Dot(residual, residual));
        var enough = squares * Tolerance * Tolerance;
        for (var step = 0; squares > enough && step < 20 * length; step++)
        {
            direction.AsSpan(length - reach).CopyTo(wrapped);
            direction.CopyTo(wrapped, reach);
            direction.AsSpan(0, reach).CopyTo(wrapped.AsSpan(length + reach));
            for (var place = 0; place < length; place++)
                product[place] = DoubleVectors.Dot(kernel, wrapped.AsSpan(place, kernel.Length));
            var (stride, before) = (squares / DoubleVectors.Dot(direction, product), squares);
            DoubleVectors.AddScaled(values, stride, direction);
            DoubleVectors.AddScaled(residual, -stride, product);
            squares = DoubleVectors.Dot(residual, residual);
            for (var place = 0; place < length; place++) direction[place] = residual[place] + squares / before * direction[place];
        }
        return values;
    }
}
