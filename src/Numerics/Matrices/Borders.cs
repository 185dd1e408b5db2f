namespace ScClust.Numerics.Matrices;

/// <summary>An axis cut into consecutive parts, some of which may be empty.</summary>
internal sealed class Borders
{
    private readonly int[] _starts;

    public Borders(IReadOnlyList<int> sizes)
    {
        _starts = new int[sizes.Count + 1];
        for (var part = 0; part < sizes.Count; part++)
        {
            ArgumentOutOfRangeException.ThrowIfNegative(sizes[part], nameof(sizes));
            _starts[part + 1] = checked(_starts[part] + sizes[part]);
        }
    }

    public int Parts => _starts.Length - 1;

    public int Total => _starts[^1];

    public int Start(int part) => _starts[part];

    public int Size(int part) => _starts[part + 1] - _starts[part];

    public int PartOf(int index) => CompressedLayout.LowerBound<int>(_starts, index + 1) - 1;

    /// <summary>For each part, its share of an announced order, counted from its start.</summary>
    public int[][] Split(IReadOnlyList<int> order)
    {
        var byPart = order.ToLookup(PartOf);
        return [.. Enumerable.Range(0, Parts).Select(part => byPart[part].Select(index => index - Start(part)).ToArray())];
    }
}
