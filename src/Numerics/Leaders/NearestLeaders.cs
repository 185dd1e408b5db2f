using System.Numerics;
using System.Runtime.CompilerServices;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Leaders;

/// <summary>
/// Finds each unit's leader. Every leader has its own lane, so the errors have the same bits at any vector width.
/// </summary>
internal sealed class NearestLeaders
{
    private readonly ErrorMeasure _measure;
    private readonly Vector<double> _penalty;
    private readonly int _count, _width;

    // Component after component: the leaders, and their errors to a zero if units are read without their zeros.
    private readonly Vector<double>[] _leaders, _atZero, _allZero;

    public NearestLeaders(Observations leaders, ErrorMeasure measure, double penalty)
    {
        (_measure, _penalty, _count) = (measure, new(penalty), leaders.Count);
        _width = Rows.Padded(_count) / Vector<double>.Count;
        var values = new double[checked(leaders.Features * Rows.Padded(_count))];
        for (var at = 0; at < leaders.Values.Length; at++)
            values[at % leaders.Features * Rows.Padded(_count) + at / leaders.Features] = leaders.Values[at];
        _leaders = Rows.Vectors(values).ToArray();

        // Where a zero costs the penalty, taking that off again would cancel the digits that tell leaders apart.
        _atZero = Array.ConvertAll(_leaders, t => measure.DividesByUnit() ? default : measure.Errors(default, t, _penalty));
        _allZero = new Vector<double>[_width];
        for (var at = 0; at < _atZero.Length; at++) _allZero[at % _width] += _atZero[at];
    }

    /// <summary>The first leader with the least error for each unit, and that error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int[] Labels, double[] Errors) Of(Units units)
    {
        var (labels, errors, sums) = (new int[units.Count], new double[units.Count], new double[Rows.Padded(_count)]);
        var lanes = Rows.Vectors(sums);
        for (var unit = 0; unit < labels.Length; unit++)
        {
            var shares = _measure.DividesByUnit() ? units.Dense(unit) : units.Sparse(unit);
            _allZero.CopyTo(lanes);
            for (var i = 0; i < shares.Count; i++)
            {
                var p = new Vector<double>(shares.Values[i]);
                for (int lane = 0, at = shares.Indices[i] * _width; lane < lanes.Length; lane++, at++)
                    lanes[lane] += _measure.Errors(p, _leaders[at], _penalty) - _atZero[at];
            }
            labels[unit] = Rows.Least(sums.AsSpan(0, _count));
            errors[unit] = Math.Max(0, sums[labels[unit]]);
        }
        return (labels, errors);
    }
}
