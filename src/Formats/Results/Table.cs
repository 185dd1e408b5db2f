using ScClust.Formats.Text;

namespace ScClust.Formats.Results;

/// <summary>One table of a result, whatever the method. All columns have the same length.</summary>
internal sealed record Table(string FileName, Column[] Columns)
{
    public ResultFile ToFile() => new(FileName, stream => TsvWriter.Write(this, stream));

    /// <summary>What to tell the user if writing will mark some text so that a spreadsheet does not run it; else null.</summary>
    public string? FormulaWarning() =>
        TextField.FormulaWarning(FileName, Columns.SelectMany(column => column.Texts.Prepend(column.Name)));
}

/// <summary>
/// A column of text or of numbers; the other array is empty. It is one flat record so that it can be stored like any
/// result. Make it with the factories.
/// </summary>
/// <param name="Name">The heading.</param>
/// <param name="Texts">The values of a text column.</param>
/// <param name="Numbers">The values of a numeric column. NaN is written NA.</param>
/// <param name="Digits">Decimals, or significant digits.</param>
/// <param name="DigitsAreSignificant">Which of the two.</param>
internal sealed record Column(string Name, string[] Texts, double[] Numbers, int Digits, bool DigitsAreSignificant)
{
    public const int MaxDigits = 17;

    public int Length => Texts.Length + Numbers.Length;

    public static Column Text(string name, string[] values) => new(name, values, [], 0, false);

    /// <summary>Whole numbers. Those equal to <paramref name="missing"/> are written NA.</summary>
    public static Column Whole(string name, int[] values, int? missing = null) =>
        Fixed(name, Array.ConvertAll(values, value => value == missing ? double.NaN : value), 0);

    public static Column Fixed(string name, double[] values, int decimals)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(decimals);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(decimals, MaxDigits);
        return new(name, [], values, decimals, false);
    }

    public static Column Fixed(string name, float[] values, int decimals) =>
        Fixed(name, Array.ConvertAll(values, value => (double)value), decimals);

    /// <summary>For values of any size, such as p-values. Small and large ones get an exponent.</summary>
    public static Column Significant(string name, double[] values, int digits)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(digits);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(digits, MaxDigits);
        return new(name, [], values, digits, true);
    }
}
