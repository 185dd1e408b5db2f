using System.CommandLine;
using ScClust.Numerics.Combining;

namespace ScClust.Client.Options;

/// <summary>The options of the consensus functions that <c>combine</c> shares with SAFE and SAME.</summary>
internal static class CombiningFlags
{
    public static readonly Option<double?> Balance = Flag.OptionalNumber(
        "--balance",
        "mcla, hgpa, cspa: parts lie within this factor of the mean size; by default the best of 1.03 to 128", 1, 1e6);

    public static readonly Option<int> Starts =
        Flag.Whole("--rep", "same: random starts of EM at each k", CombiningOptions.UsualStarts, 1, 1000);
}
