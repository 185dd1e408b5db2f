using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ScClust.Numerics.Arithmetic;

namespace ScClust.Numerics.Markers;

/// <summary>One gene's values in all chunks, ascending, with a single entry for all its zeros. Reused for each gene.</summary>
internal sealed class SortedGene(IReadOnlyList<GeneValues> chunks)
{
    /// <summary>The group of the entry that stands for the zeros.</summary>
    public const int AllZeros = -1;

    private readonly StableSorter _sorter = new();
    private readonly List<double> _gathered = [], _values = [];
    private readonly List<ushort> _owners = [];
    private readonly List<int> _groups = [];

    /// <summary>The size of each group.</summary>
    public int[] Cells { get; } = [.. chunks[0].Cells.Select((_, group) => chunks.Sum(chunk => chunk.Cells[group]))];

    /// <summary>The zeros of each group.</summary>
    public int[] Zeros { get; } = new int[chunks[0].Cells.Length];

    public ReadOnlySpan<double> Values => CollectionsMarshal.AsSpan(_values);

    public ReadOnlySpan<int> Groups => CollectionsMarshal.AsSpan(_groups);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(int gene)
    {
        _gathered.Clear();
        _owners.Clear();
        for (var i = 0; i < chunks.Count; i++)
        {
            var entries = chunks[i].Offsets[gene]..chunks[i].Offsets[gene + 1];
            _gathered.AddRange(chunks[i].Values.AsSpan(entries));
            _owners.AddRange(chunks[i].Groups.AsSpan(entries));
        }
        Cells.CopyTo(Zeros, 0);
        foreach (var group in CollectionsMarshal.AsSpan(_owners)) Zeros[group]--;
        _gathered.Add(0);

        _values.Clear();
        _groups.Clear();
        foreach (var place in _sorter.Ascending(CollectionsMarshal.AsSpan(_gathered)))
        {
            _values.Add(_gathered[place]);
            _groups.Add(place < _owners.Count ? _owners[place] : AllZeros);
        }
    }
}
