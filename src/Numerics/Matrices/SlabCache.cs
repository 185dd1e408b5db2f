namespace ScClust.Numerics.Matrices;

/// <summary>
/// One reader's slabs, within a byte budget. It evicts the slab whose next announced use is furthest away (Belady's rule),
/// and among slabs with no announced use the least recently used.
/// </summary>
internal sealed class SlabCache
{
    private const int Never = int.MaxValue;
    private readonly Dictionary<int, (MatrixReader Reader, long Bytes)> _held = [];
    private readonly Func<int, (MatrixReader Reader, long Bytes)> _load;
    private readonly long _budget;
    private readonly long[] _lastUse;

    // Steps of the announced order: for each slab its next one, and for each step the following one in the same slab.
    private readonly int[] _order, _nextUse, _following;
    private int _step;
    private long _bytes, _clock;

    public SlabCache(Borders slabs, IReadOnlyList<int>? order, long budget, Func<int, (MatrixReader, long)> load)
    {
        (_load, _budget, _order) = (load, budget, [.. order ?? []]);
        (_lastUse, _nextUse, _following) = (new long[slabs.Parts], new int[slabs.Parts], new int[_order.Length]);
        Array.Fill(_nextUse, Never);
        for (var step = _order.Length - 1; step >= 0; step--)
        {
            var slab = slabs.PartOf(_order[step]);
            (_following[step], _nextUse[slab]) = (_nextUse[slab], step);
        }
    }

    public MatrixReader ReaderOf(int index, int slab)
    {
        if (_step < _order.Length && _order[_step] == index) _nextUse[slab] = _following[_step++];
        _lastUse[slab] = ++_clock;
        return _held.TryGetValue(slab, out var held) ? held.Reader : Load(slab);
    }

    private MatrixReader Load(int slab)
    {
        // A slab that overfills the cache on its own goes first, so that two such are never in memory together.
        EvictDownTo(_budget);
        var loaded = _load(slab);
        EvictDownTo(_budget - loaded.Bytes);
        _held[slab] = loaded;
        _bytes += loaded.Bytes;
        return loaded.Reader;
    }

    private void EvictDownTo(long bytes)
    {
        while (_held.Count > 0 && _bytes > bytes)
        {
            _held.Remove(_held.Keys.MaxBy(slab => (_nextUse[slab], -_lastUse[slab])), out var evicted);
            _bytes -= evicted.Bytes;
        }
    }
}
