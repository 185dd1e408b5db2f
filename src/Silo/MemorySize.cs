using System.Globalization;
using System.Text.RegularExpressions;

namespace ScClust.Silo;

/// <summary>Sizes such as 512M, 1.5G or 4GiB, all in powers of 1,024.</summary>
internal static partial class MemorySize
{
    public const string Expected = "a size from 256M, such as 4G";

    /// <summary>The bytes, or null if the text is not what is <see cref="Expected"/>.</summary>
    public static long? Parse(string text)
    {
        if (Size().Match(text) is not { Success: true, Groups: var parts }) return null;
        var power = "MGT".IndexOf(parts[2].Value, StringComparison.OrdinalIgnoreCase) + 2;
        var bytes = double.Parse(parts[1].Value, CultureInfo.InvariantCulture) * (1L << (10 * power));
        return bytes is >= 256L << 20 and < 1L << 50 ? (long)bytes : null;
    }

    [GeneratedRegex(@"\A([0-9]+(?:\.[0-9]+)?) ?([MGT])(?:i?B|i)?\z", RegexOptions.IgnoreCase)]
    private static partial Regex Size();
}
