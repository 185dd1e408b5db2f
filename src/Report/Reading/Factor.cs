using System.Globalization;
using System.Text.RegularExpressions;
using ScClust.Numerics.Partitions;

namespace ScClust.Report.Reading;

/// <summary>Values as categories.</summary>
/// <param name="Levels">Their names.</param>
/// <param name="Codes">Each row's level, or -1 if it is missing.</param>
internal sealed partial record Factor(string[] Levels, int[] Codes)
{
    public Grouping Groups => new(Levels.Length, Codes);

    public static Factor Of<T>(T[] values, Func<T, bool> isMissing, Func<T, string> name) where T : notnull
    {
        var (known, levels, codes) = (new Dictionary<T, int>(), new List<string>(), new int[values.Length]);
        for (var row = 0; row < values.Length; row++)
        {
            if (isMissing(values[row])) codes[row] = Grouping.None;
            else if (!known.TryGetValue(values[row], out codes[row]))
            {
                known[values[row]] = codes[row] = levels.Count;
                levels.Add(name(values[row]));
            }
        }
        return new([.. levels], codes);
    }

    /// <summary>With these levels. Rows of any other become missing.</summary>
    public Factor In(string[] levels)
    {
        var places = levels.Index().DistinctBy(level => level.Item).ToDictionary(level => level.Item, level => level.Index);
        var moved = Array.ConvertAll(Levels, level => places.GetValueOrDefault(level, Grouping.None));
        return new(levels, Array.ConvertAll(Codes, code => code < 0 ? code : moved[code]));
    }

    /// <summary>In the order that people expect: day 2 before day 10, and 3.2 before 3.10.</summary>
    public Factor Sorted() => In([.. Levels
        .OrderBy(level => int.TryParse(level, CultureInfo.InvariantCulture, out var whole) && whole < 0 ? whole : 0)
        .ThenBy(level => Digits().Replace(level, digits => digits.Value.PadLeft(20, '0')), StringComparer.OrdinalIgnoreCase)]);

    public string NameOf(int row) => Codes[row] < 0 ? "NA" : Levels[Codes[row]];

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
