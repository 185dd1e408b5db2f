using ScClust.Numerics.Blocks;

namespace ScClust.Numerics.QualityControl;

/// <summary>A suggested filter.</summary>
/// <param name="Limits">The limits of each block.</param>
/// <param name="Reasons">The rules that each cell fails; none for a cell in no block.</param>
public sealed record FilterResult<TLimits>(TLimits[] Limits, FilterReasons[] Reasons);

internal static class BlockedFilter
{
    /// <summary>Finds limits from each block's cells, and judges those cells by them.</summary>
    public static FilterResult<TLimits> Suggest<TLimits>(
        int cells, ReadOnlySpan<int> blocks, Func<int[], TLimits> limitsOf, Func<int, TLimits, FilterReasons> judge)
    {
        var members = BlockMembers.Of(blocks, cells);
        var result = new FilterResult<TLimits>(Array.ConvertAll(members, own => limitsOf(own)), new FilterReasons[cells]);
        foreach (var (own, limits) in members.Zip(result.Limits))
            foreach (var cell in own) result.Reasons[cell] = judge(cell, limits);
        return result;
    }

    public static FilterReasons If(this FilterReasons reason, bool fails) => fails ? reason : FilterReasons.None;
}
