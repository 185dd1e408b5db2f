namespace ScClust.Grains.Store;

/// <summary>
/// Decoded artifacts within a byte budget; the least recently used go first. Threads that want one key load it once.
/// </summary>
internal sealed class ArtifactCache(long budget)
{
    private readonly Lock _lock = new();
    private readonly Dictionary<ArtifactKey, LinkedListNode<Entry>> _entries = [];
    private readonly LinkedList<Entry> _byRecency = [];

    public long Bytes { get; private set; }

    /// <summary>The value if it is at hand, without waiting for a load.</summary>
    public object? Find(ArtifactKey key)
    {
        lock (_lock)
        {
            if (!_entries.TryGetValue(key, out var node) || !node.Value.Content.IsValueCreated) return null;
            _byRecency.Remove(node);
            _byRecency.AddLast(node);
            return node.Value.Content.Value.Value;
        }
    }

    public object GetOrLoad(ArtifactKey key, Func<(object Value, long Bytes)> load)
    {
        LinkedListNode<Entry>? node;
        lock (_lock)
        {
            if (_entries.TryGetValue(key, out node)) _byRecency.Remove(node);
            else _entries[key] = node = new(new(key, new(load)));
            _byRecency.AddLast(node);
        }
        try
        {
            var (value, bytes) = node.Value.Content.Value;
            lock (_lock) Charge(node, bytes);
            return value;
        }
        catch
        {
            lock (_lock) Remove(node);
            throw;
        }
    }

    // The newest entry stays even if it alone is over budget, or every replicate of a large graph would load it again.
    private void Charge(LinkedListNode<Entry> node, long bytes)
    {
        if (node.List is null) return;
        Bytes += bytes - node.Value.Charged;
        node.Value.Charged = bytes;
        while (Bytes > budget && _byRecency.First != node) Remove(_byRecency.First!);
    }

    private void Remove(LinkedListNode<Entry> node)
    {
        if (node.List is null) return;
        _byRecency.Remove(node);
        _entries.Remove(node.Value.Key);
        Bytes -= node.Value.Charged;
    }

    private sealed record Entry(ArtifactKey Key, Lazy<(object Value, long Bytes)> Content)
    {
        public long Charged { get; set; }
    }
}
