using System.Runtime.CompilerServices;
using ScClust.Numerics.Algebra;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Regression;

/// <summary>Weighted points, many of which may share a row of the design.</summary>
internal sealed record QuantilePoints(int[] Rows, double[] Values, double[] Weights)
{
    /// <summary>Points that coincide become one.</summary>
    public static QuantilePoints Of(IEnumerable<(int Row, double Value)> points)
    {
        var distinct = points.CountBy(point => point).ToList();
        return new([.. distinct.Select(same => same.Key.Row)], [.. distinct.Select(same => same.Key.Value)],
            [.. distinct.Select(same => (double)same.Value)]);
    }
}

/// <summary>
/// Quantile regression by the Frisch-Newton interior-point method (Portnoy and Koenker 1997). Tied counts make the problem highly
/// degenerate, which stalls the simplex method but not this one.
/// </summary>
internal sealed class QuantileRegression
{
    private const double Damping = 0.99995, Tolerance = 1e-12;
    private const int MostSteps = 80;

    private readonly Observations _design;
    private readonly QuantilePoints _points;

    // Each point's share above the line and the rest of its weight; its distances below and above; and the steps of these.
    private readonly double[] _x, _s, _z, _w, _dx, _dz, _dw, _scales, _targets;

    private QuantileRegression(Observations design, QuantilePoints points)
    {
        double[] New() => new double[points.Rows.Length];
        (_design, _points, _x, _s, _z, _w, _dx, _dz, _dw, _scales, _targets) =
            (design, points, New(), New(), New(), New(), New(), New(), New(), New(), New());
    }

    /// <summary>The coefficients. A column that the others determine gets 0.</summary>
    public static double[] Fit(Observations design, QuantilePoints points, double tau) =>
        new QuantileRegression(design, points).Solve(tau);

    /// <summary>The intercept and slope of y on x.</summary>
    public static (double Intercept, double Slope) Line(double[] x, double[] y, double tau)
    {
        var (mean, design) = (x.Average(), Observations.Zeros(x.Length, 2));
        for (var i = 0; i < x.Length; i++) (design.Values[2 * i], design.Values[2 * i + 1]) = (1, x[i] - mean);
        var fit = Fit(design, new(Arrays.Sequence(x.Length), y, Array.ConvertAll(y, _ => 1.0)), tau);
        return (fit[0] - fit[1] * mean, fit[1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Solve(double tau)
    {
        var (rows, values, weights) = _points;
        weights.CopyTo(_scales, 0);
        values.CopyTo(_targets, 0);
        var (coefficients, fitted) = LeastSquares(Cross());
        double size = 1e-9 * Rows.Sum(weights);
        for (var i = 0; i < rows.Length; i++)
        {
            var residual = values[i] - fitted[rows[i]];
            (_x[i], _s[i], _z[i], _w[i]) =
                ((1 - tau) * weights[i], tau * weights[i], Math.Max(-residual, 0) + 0.01, Math.Max(residual, 0) + 0.01);
            size += weights[i] * Math.Abs(values[i]);
        }
        for (var step = 0; step < MostSteps && Gap(0, 0) is var gap && gap > Tolerance * size; step++)
        {
            for (var i = 0; i < rows.Length; i++)
                (_scales[i], _dx[i], _dz[i], _dw[i]) = (1 / (_z[i] / _x[i] + _w[i] / _s[i]), 0, 0, 0);
            var cross = Cross();
            var (_, primal, dual) = Direction(cross, centring: 0);
            var ratio = Gap(primal, dual) / gap;
            (var change, primal, dual) = Direction(cross, gap * ratio * ratio * ratio / (2 * rows.Length));
            if (!double.IsFinite(primal + dual + Rows.Sum(change))) break;
            DoubleVectors.AddScaled(coefficients, dual, change);
            DoubleVectors.AddScaled(_x, primal, _dx);
            DoubleVectors.AddScaled(_s, -primal, _dx);
            DoubleVectors.AddScaled(_z, dual, _dz);
            DoubleVectors.AddScaled(_w, dual, _dw);
        }
        return coefficients;
    }

    /// <summary>
    /// Newton's direction, with Mehrotra's correction from the direction before, and how far it may be followed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Change, double Primal, double Dual) Direction(double[] cross, double centring)
    {
        for (var i = 0; i < _x.Length; i++)
        {
            (_dz[i], _dw[i]) = ((centring - _dx[i] * _dz[i]) / _x[i] - _z[i], (centring + _dx[i] * _dw[i]) / _s[i] - _w[i]);
            _targets[i] = _dz[i] - _dw[i];
        }
        var (change, fitted) = LeastSquares(cross);
        double primal = Damping, dual = Damping;
        for (var i = 0; i < _x.Length; i++)
        {
            var dx = _dx[i] = _scales[i] * (_targets[i] - fitted[_points.Rows[i]]);
            double ofX = dx / _x[i], ofS = dx / _s[i];
            (_dz[i], _dw[i]) = (_dz[i] - _z[i] * ofX, _dw[i] + _w[i] * ofS);
            if (-ofX > primal) primal = -ofX;
            if (ofS > primal) primal = ofS;
            if (-_dz[i] > dual * _z[i]) dual = -_dz[i] / _z[i];
            if (-_dw[i] > dual * _w[i]) dual = -_dw[i] / _w[i];
        }
        return (change, Damping / primal, Damping / dual);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Gap(double primal, double dual)
    {
        double gap = 0;
        for (var i = 0; i < _x.Length; i++)
            gap += (_x[i] + primal * _dx[i]) * (_z[i] + dual * _dz[i]) + (_s[i] - primal * _dx[i]) * (_w[i] + dual * _dw[i]);
        return gap;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Cross()
    {
        var (terms, design, totals) = (_design.Features, _design.Values, new double[_design.Count]);
        for (var i = 0; i < _x.Length; i++) totals[_points.Rows[i]] += _scales[i];
        var cross = new double[terms * terms];
        for (int row = 0, at = 0; row < totals.Length; row++, at += terms)
            for (var a = 0; a < terms; a++)
                for (var b = 0; b <= a; b++) cross[a * terms + b] += totals[row] * design[at + a] * design[at + b];
        return cross;
    }

    /// <summary>Regresses the targets with the scales as weights; gives the coefficients and each row's fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Coefficients, double[] Fitted) LeastSquares(double[] cross)
    {
        var (terms, design, perRow, right) =
            (_design.Features, _design.Values, new double[_design.Count], new double[_design.Features]);
        for (var i = 0; i < _x.Length; i++) perRow[_points.Rows[i]] += _scales[i] * _targets[i];
        for (int row = 0, at = 0; row < perRow.Length; row++)
            for (var term = 0; term < terms; term++) right[term] += perRow[row] * design[at++];
        var coefficients = Cholesky.SolveLeastSquares(cross, right, terms, negligible: 1e-15);
        Array.Clear(perRow);
        for (int row = 0, at = 0; row < perRow.Length; row++)
            for (var term = 0; term < terms; term++) perRow[row] += coefficients[term] * design[at++];
        return (coefficients, perRow);
    }
}
