using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Pca;

/// <summary>Which eigenpairs to find: those above a threshold, but no fewer than Min and no more than Max.</summary>
/// <param name="Min">The fewest pairs, at least 1.</param>
/// <param name="Max">The most pairs, at most the size of the matrix.</param>
/// <param name="Threshold">The eigenvalue that further pairs must exceed.</param>
/// <param name="Tolerance">The largest residual, relative to its eigenvalue.</param>
/// <param name="Rounding">The size below which an eigenvalue is only rounding error.</param>
internal sealed record EigenRequest(int Min, int Max, double Threshold, double Tolerance, double Rounding);

/// <summary>
/// The largest eigenpairs of a positive semi-definite operator, by Lanczos iteration with full reorthogonalisation.
/// </summary>
internal sealed class Lanczos
{
    // An eigenvalue that stands clear of the rest shows itself within this many steps of a random start.
    private const int StepsBeforeChecks = 30, StepsBetweenChecks = 4;

    private readonly EigenRequest _request;
    private readonly int _size;
    private readonly SeededRandom _random = new(0, "lanczos");
    private readonly List<double[]> _basis = [];
    private readonly List<double> _diagonal = [], _couplings = [];

    private Lanczos(int size, EigenRequest request) => (_size, _request) = (size, request);

    /// <summary>
    /// Eigenvalues, largest first, and their unit vectors. <paramref name="multiply"/> fills its zeroed second array.
    /// </summary>
    public static (double[] Values, double[][] Vectors) Solve(int size, Action<double[], double[]> multiply, EigenRequest request)
    {
        var lanczos = new Lanczos(size, request);
        return lanczos.RitzPairs(lanczos.Iterate(multiply));
    }

    private int Iterate(Action<double[], double[]> multiply)
    {
        var (vector, runStart) = (RandomDirection(), 0);
        while (true)
        {
            var next = Step(vector, multiply);
            var run = _basis.Count - runStart;
            if (_basis.Count == _size) return Wanted(Spectrum(0, 1).Values);
            if (_couplings[^1] <= 1e-6 * _request.Rounding)
            {
                // Breakdown: the run has met every distinct eigenvalue, but only one copy of each. Others need a new start.
                _couplings[^1] = 0;
                if (CompleteAfterBreakdown(runStart) is { } complete) return complete;
                (vector, runStart) = (RandomDirection(), _basis.Count);
                continue;
            }
            if (run >= StepsBeforeChecks && run % StepsBetweenChecks == 0 && Converged() is { } converged) return converged;
            TensorPrimitives.Divide(next, _couplings[^1], next);
            vector = next;
        }
    }

    private double[] Step(double[] vector, Action<double[], double[]> multiply)
    {
        var next = new double[_size];
        multiply(vector, next);
        if (_basis.Count > 0) DoubleVectors.AddScaled(next, -_couplings[^1], _basis[^1]);
        _diagonal.Add(DoubleVectors.Dot(vector, next));
        if (!double.IsFinite(_diagonal[^1])) throw new OverflowException("The values are too large for PCA; scale them first.");
        DoubleVectors.AddScaled(next, -_diagonal[^1], vector);
        _basis.Add(vector);
        _couplings.Add(Orthogonalise(next));
        return next;
    }

    /// <summary>Removes the basis from a vector, again if that took most of it, and returns the length that is left.</summary>
    private double Orthogonalise(double[] vector)
    {
        var square = DoubleVectors.Dot(vector, vector);
        for (var pass = 0; pass < 2; pass++)
        {
            foreach (var known in _basis) DoubleVectors.AddScaled(vector, -DoubleVectors.Dot(known, vector), known);
            (var before, square) = (square, DoubleVectors.Dot(vector, vector));
            if (square > before / 2) break;
        }
        return Math.Sqrt(square);
    }

    private double[] RandomDirection()
    {
        var vector = new double[_size];
        for (var i = 0; i < vector.Length; i++) vector[i] = _random.NextDouble() - 0.5;
        TensorPrimitives.Divide(vector, Orthogonalise(vector), vector);
        return vector;
    }

    private (double[] Values, double[][] Vectors) Spectrum(int firstStep, int entries) =>
        Tridiagonal.Solve(CollectionsMarshal.AsSpan(_diagonal)[firstStep..], CollectionsMarshal.AsSpan(_couplings)[firstStep..],
            entries);

    private int Wanted(double[] values) =>
        Math.Clamp(values.Count(value => value > _request.Threshold), _request.Min, _request.Max);

    private int? Converged()
    {
        var (values, vectors) = Spectrum(0, 1);
        var wanted = Wanted(values);
        if (wanted >= values.Length) return null;

        double Residual(int pair) => Math.Abs(_couplings[^1] * vectors[pair][0]);
        bool Settled(int pair) =>
            Residual(pair) <= _request.Tolerance * values[pair] || values[pair] + Residual(pair) <= _request.Rounding;

        // Ritz values rise towards the eigenvalues, so the first one left out must be unable to reach the threshold.
        var countIsFinal = wanted == _request.Max || values[wanted] + Residual(wanted) <= _request.Threshold || Settled(wanted);
        return countIsFinal && Enumerable.Range(0, wanted).All(Settled) ? wanted : null;
    }

    /// <summary>
    /// No eigenvalue still unseen exceeds the largest of the last run; it is over when a copy of that would not count.
    /// </summary>
    private int? CompleteAfterBreakdown(int runStart)
    {
        var (values, unseen) = (Spectrum(0, 1).Values, Spectrum(runStart, 1).Values[0]);
        var wanted = Wanted(values);
        var complete = wanted <= values.Length && unseen <= values[wanted - 1] + _request.Rounding
            && (wanted == _request.Max || unseen <= _request.Threshold);
        return complete ? wanted : null;
    }

    private (double[] Values, double[][] Vectors) RitzPairs(int count)
    {
        var (values, weights) = Spectrum(0, _basis.Count);
        var vectors = new double[count][];
        for (var pair = 0; pair < count; pair++)
        {
            vectors[pair] = new double[_size];
            for (var step = 0; step < _basis.Count; step++)
                DoubleVectors.AddScaled(vectors[pair], weights[pair][step], _basis[step]);
        }
        return (values[..count], vectors);
    }
}
