using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Consensus;

internal static class PatternComponents
{
    /// <summary>
    /// The sets of patterns that chains of steps of at most <paramref name="reach"/> in 1 - consensus connect, each ascending.
    /// The test is in single precision and errs towards connecting.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[][] Within(LabelPatterns patterns, double reach)
    {
        var sets = Arrays.Sequence(patterns.Count + Vector<int>.Count);
        var least = new Vector<float>((float)(1 - reach - 1e-6));
        foreach (var tile in PatternTile.Cover(patterns))
        {
            for (var row = 0; row < tile.First + tile.Count - 1; row++)
            {
                var from = Math.Max(0, row + 1 - tile.First);
                tile.Compare(patterns[row], from);
                var together = MemoryMarshal.Cast<float, Vector<float>>(tile.Together);
                var seen = MemoryMarshal.Cast<float, Vector<float>>(tile.Seen);
                for (var i = from / Vector<float>.Count; i * Vector<float>.Count < tile.Count; i++)
                {
                    var first = tile.First + i * Vector<float>.Count;
                    var near = Vector.GreaterThanOrEqual(together[i], least * Vector.MaxNative(seen[i], Vector<float>.One));
                    if (Vector.AndNot(near, Vector.Equals(new Vector<int>(sets, first), new(sets[row]))) == default) continue;
                    for (var lane = 0; lane < Vector<int>.Count && first + lane < patterns.Count; lane++)
                        if (near[lane] != 0 && sets[first + lane] != sets[row])
                            sets.AsSpan().Replace(sets[first + lane], sets[row]);
                }
            }
        }
        return Grouping.Of(Partition.ByFirstAppearance(sets.AsSpan(0, patterns.Count))).Members();
    }
}
