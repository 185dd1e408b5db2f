using System.Globalization;
using ScClust.Formats.Results;

namespace ScClust.Report.Reading;

/// <summary>A column as its file has it, whether it was read from there or is yet to be written.</summary>
internal sealed class Field(Column column, string file)
{
    private double[]? _numbers;
    private Factor? _factor;
    private bool? _isNumeric;

    public string Name => column.Name;

    public int Length => column.Length;

    public bool IsNumeric => _isNumeric ??= column.Texts.All(text => IsMissing(text) || text is "Inf" or "-Inf"
        || double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _));

    /// <summary>NaN stands for NA.</summary>
    public double[] Numbers => _numbers ??= column.Texts.Length > 0 ? TsvReader.Numbers(column, file) : TsvWriter.Rounded(column);

    /// <summary>The distinct values in order of appearance.</summary>
    public Factor Factor => _factor ??= column.Texts.Length > 0
        ? Factor.Of(column.Texts, IsMissing, text => text)
        : Factor.Of(Numbers, double.IsNaN, number => TsvWriter.Text(column, number));

    public string this[int row] => column.Texts.Length > 0 ? column.Texts[row] : TsvWriter.Text(column, column.Numbers[row]);

    public Field Subset(int[] rows) => new(
        column.Texts.Length > 0
            ? column with { Texts = Array.ConvertAll(rows, row => column.Texts[row]) }
            : column with { Numbers = Array.ConvertAll(rows, row => column.Numbers[row]) },
        file);

    private static bool IsMissing(string text) => text is "NA" or "";
}
