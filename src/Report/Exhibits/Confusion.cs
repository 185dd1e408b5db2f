using ScClust.Report.Reading;

namespace ScClust.Report.Exhibits;

/// <summary>The clusters with which one gets mixed.</summary>
internal static class Confusion
{
    private const double Noticeable = 0.05;
    private const int MostNamed = 3;

    /// <summary>Such as "4 (31%)", the worst first.</summary>
    public static IEnumerable<string> Of(Result result, int cluster)
    {
        var clusters = result.Clusters;
        if (result["coclustering.tsv"] is not { } table || table.Find(clusters.Ids[cluster]) is not { } rates) return [];
        return rates.Numbers.Select((rate, row) => (Rate: rate, Id: table["cluster"][row]))
            .Where(other => other.Rate >= Noticeable && other.Id != clusters.Ids[cluster]).OrderByDescending(other => other.Rate)
            .Take(MostNamed).Select(other => $"{clusters.NameOf(other.Id)} ({100 * other.Rate:F0}%)");
    }
}
