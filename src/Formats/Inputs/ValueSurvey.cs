using ScClust.Numerics.Arithmetic;

namespace ScClust.Formats.Inputs;

/// <summary>Tells what a matrix holds from a sample of its values. Zeros and values that are not finite say nothing.</summary>
internal sealed class ValueSurvey
{
    /// <summary>A sample of this many non-zero values is enough.</summary>
    public const int Enough = 200_000;

    // log2 of a million and a half: no logarithm of a TPM is larger.
    private const double LargestLog = 20.5;

    // Most estimated counts are still whole; of other values rounded to one decimal, a tenth are.
    private const double WholeShareOfCounts = 0.3;

    private const double TotalsTolerance = 1e-3;

    private long _count, _whole, _negative, _cells;
    private double _least, _most, _leastTotal = double.MaxValue, _mostTotal;
    private bool _allLog2OfWhole = true;

    public bool IsFull => _count >= Enough;

    /// <summary>
    /// Whether more values could hardly change the finding. Fractions need the largest value and cells' totals.
    /// </summary>
    public bool IsSettled => IsFull && (_whole == _count || _least < 0);

    /// <summary>What the sample looks like: counts, normalised, log-normalised or scaled.</summary>
    public ValueKind Kind =>
        _least < 0 && !HasStrayNegatives ? ValueKind.Scaled
        : _whole == _count ? ValueKind.Counts
        : HasEqualTotals ? ValueKind.Normalised
        : _whole >= WholeShareOfCounts * _count && !_allLog2OfWhole ? ValueKind.Counts
        : _most <= LargestLog ? ValueKind.LogNormalised
        : ValueKind.Normalised;

    // Such as -1 for a missing count. Taken as counts, they are refused with their place.
    private bool HasStrayNegatives => _whole == _count && 100 * _negative < _count;

    private bool HasEqualTotals => _cells >= 3 && _mostTotal - _leastTotal <= TotalsTolerance * _mostTotal;

    public void Add(ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            if (value == 0 || !double.IsFinite(value)) continue;
            _count++;
            if (value < 0) _negative++;
            (_least, _most) = (Math.Min(_least, value), Math.Max(_most, value));
            if (double.IsInteger(value)) _whole++;
            else if (_allLog2OfWhole) _allLog2OfWhole = IsLog2OfWhole(value);
        }
    }

    /// <summary>Adds all the values of one cell. Equal totals mark values that were divided by depth.</summary>
    public void AddCell(ReadOnlySpan<double> values)
    {
        Add(values);
        double total = 0;
        foreach (var value in values) total += double.IsFinite(value) ? value : 0;
        AddTotal(total);
    }

    /// <summary>Adds the total of a cell whose values were added in parts.</summary>
    public void AddTotal(double total)
    {
        if (total == 0) return;
        _cells++;
        (_leastTotal, _mostTotal) = (Math.Min(_leastTotal, total), Math.Max(_mostTotal, total));
    }

    /// <summary>The kind that the user named, or else the one found, with a note unless it is plain counts.</summary>
    public ValueKind Resolve(InputOptions options, List<string> notes)
    {
        var found = Kind;
        var kind = options.Values switch
        {
            ValuesOption.Counts => ValueKind.Counts,
            ValuesOption.Lognorm => found == ValueKind.Scaled ? found : ValueKind.LogNormalised,
            ValuesOption.Features => ValueKind.Features,
            ValuesOption.Distances => ValueKind.Distances,
            _ => found,
        };
        if (options.Values == ValuesOption.Auto && Finding() is { } finding)
            notes.Add($"{finding} If that is wrong, say what they are with --values.");
        else if (kind != found && kind is ValueKind.Counts or ValueKind.LogNormalised)
            notes.Add($"The values are taken as {kind.Word()}, as --values says, though they look like {found.Word()} values.");
        return kind;
    }

    private string? Finding() => Kind switch
    {
        ValueKind.Scaled => $"The values look scaled or corrected (as low as {_least:G3}), so they are not normalised again.",
        ValueKind.LogNormalised =>
            $"The values look log-normalised (fractions up to {_most:G3}), so they are not normalised again.",
        ValueKind.Normalised when HasEqualTotals =>
            $"The values look like TPM, CPM or the like (each cell sums to {_mostTotal:G3}), not yet logged.",
        ValueKind.Normalised => $"The values look like FPKM, TPM or the like (fractions up to {_most:G3}), not yet logged.",
        _ => _whole < _count ? "Some values have fractions. They are taken as estimated counts." : null,
    };

    // log2(1 + count) is whole for the counts 1, 3 and 7, which would pass for estimated counts.
    private static bool IsLog2OfWhole(double value)
    {
        if (value is < 1 or > LargestLog) return false;
        var count = PortableMath.Exp(value * PortableMath.Ln2);
        return Math.Abs(count - Math.Round(count)) <= 0.004 * count;
    }
}
