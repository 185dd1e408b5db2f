using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Integration.Spectra;

/// <summary>The two classifiers of the spectrum. Values are genes by cells, and each class has at least three cells.</summary>
internal static class Classifiers
{
    private const int Penalties = 100, Folds = 10, RidgeSteps = 8;

    /// <summary>With a unit Gaussian prior on the coefficients: without one, separable classes have no optimum.</summary>
    public static SpectrumBlock Ridge(Matrix values, int[] labels, int classes)
    {
        var fit = new SoftmaxRegression(values, labels, classes);
        for (var step = RidgeSteps; step >= 0; step--) fit.Fit(lasso: 0, ridge: PortableMath.Pow(3, step) / labels.Length);
        return fit.Model;
    }

    /// <summary>At the largest penalty whose cross-validated deviance is within one standard error of the best.</summary>
    public static SpectrumBlock Lasso(Matrix values, int[] labels, int classes, SeededRandom random)
    {
        var whole = new SoftmaxRegression(values, labels, classes);
        var largest = Enumerable.Range(0, classes)
            .Max(label => whole.Gradient(label).Zip(
                whole.Deviations, (slope, deviation) => deviation > 1e-9 ? Math.Abs(slope) / deviation : 0).Max());
        var least = labels.Length > values.Rows ? 1e-4 : 0.01;
        double[] path =
            [.. Enumerable.Range(0, Penalties).Select(step => largest * PortableMath.Pow(least, step / (Penalties - 1.0)))];

        // Dealing the cells class by class leaves every class in every training set.
        var order = Arrays.Sequence(labels.Length);
        random.Shuffle<int>(order);
        var folds = Math.Min(Folds, labels.Length);
        int[][] held = [.. order.OrderBy(cell => labels[cell]).Index().GroupBy(dealt => dealt.Index % folds, dealt => dealt.Item)
            .Select(fold => fold.Order().ToArray())];
        var deviances = Array.ConvertAll(held, cells => Deviances(values, labels, classes, cells, path));
        double Mean(Func<double[], double> of) =>
            deviances.Zip(held, (own, cells) => of(own) * cells.Length).Sum() / labels.Length;
        double[] means = [.. path.Select((_, step) => Mean(own => own[step]))];
        var best = Kernels.Rows.Least(means);
        var error = Math.Sqrt(Mean(own => (own[best] - means[best]) * (own[best] - means[best])) / (folds - 1));
        foreach (var penalty in path[..(Array.FindIndex(means, mean => mean <= means[best] + error) + 1)])
            whole.Fit(penalty, ridge: 0);
        return whole.Model;
    }

    /// <summary>
    /// The mean deviance of the held-out cells at each penalty, with probabilities floored as glmnet floors them.
    /// </summary>
    private static double[] Deviances(Matrix values, int[] labels, int classes, int[] held, double[] path)
    {
        int[] trained = [.. Arrays.Sequence(labels.Length).Except(held)];
        var fit = new SoftmaxRegression(values.Subset(Axis.Columns, trained), Arrays.Gather<int>(labels, trained), classes);
        var (model, tested) = (new SpectrumModel(new(SpectrumType.Lasso), [fit.Model], []),
            values.Subset(Axis.Columns, held).ToCompressed(Axis.Columns));
        return Array.ConvertAll(path, penalty =>
        {
            fit.Fit(penalty, ridge: 0);
            var probabilities = model.Project(tested).Spectra;
            return held.Select((cell, at) => -2 * PortableMath.Log(Math.Max(1e-5, probabilities[at][labels[cell]]))).Average();
        });
    }
}
