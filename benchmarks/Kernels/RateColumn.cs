using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

namespace ScClust.Kernels;

/// <summary>What one call of a case does, and the case that does the same kind of work as fast as the hardware can.</summary>
internal sealed record Work(double Amount, string Unit, string? Limit = null)
{
    /// <summary>By the name of the case, whose setup fills it in.</summary>
    public static Dictionary<string, Work> Of { get; } = [];

    public string Remark { get; init; } = "";
}

internal sealed class RateColumn : IColumn
{
    public string Id => nameof(RateColumn);

    public string ColumnName => "Rate";

    public string Legend => "Work per second on one core, and as a share of its limit";

    public bool AlwaysShow => true;

    public ColumnCategory Category => ColumnCategory.Custom;

    public int PriorityInCategory => 0;

    public bool IsNumeric => false;

    public UnitType UnitType => UnitType.Dimensionless;

    public bool IsAvailable(Summary summary) => true;

    public bool IsDefault(Summary summary, BenchmarkCase benchmarkCase) => false;

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase, SummaryStyle style) => GetValue(summary, benchmarkCase);

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase)
    {
        var name = NameOf(benchmarkCase);
        if (PerSecond(summary, name) is not { } rate) return "";
        var (_, unit, limit) = Work.Of[name];
        var share = PerSecond(summary, limit) is { } most ? $", {100 * rate / most:0}% of {limit}" : Work.Of[name].Remark;
        return rate >= 1e9 ? $"{rate / 1e9:0.0} G {unit}/s{share}" : $"{rate / 1e6:0.0} M {unit}/s{share}";
    }

    private static string NameOf(BenchmarkCase benchmark) => benchmark.Descriptor.WorkloadMethod.Name;

    private static double? PerSecond(Summary summary, string? name) =>
        summary.Reports.FirstOrDefault(report => NameOf(report.BenchmarkCase) == name)?.ResultStatistics is { } nanoseconds
            ? Work.Of[name!].Amount / nanoseconds.Median * 1e9
            : null;
}
