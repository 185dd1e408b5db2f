using ScClust.Grains.Steps;

namespace ScClust.Silo;

/// <summary>What a silo may use.</summary>
/// <param name="Threads">Compute threads.</param>
/// <param name="CacheBytes">The budget for decoded artifacts.</param>
/// <param name="MemoryLimit">The most that the heap may hold; null leaves it to the machine or the container.</param>
internal sealed record SiloResources(int Threads, long CacheBytes, long? MemoryLimit = null)
{
    // The system's file cache holds a local store anyway, so by default a small cache serves the inputs that steps share.
    private const long DefaultCachePerThread = 96 << 20;

    /// <summary>The clusterers and distances of a user's own program.</summary>
    public Additions? Additions { get; init; }

    public static SiloResources For(int threads, long? memory) => new(
        threads,
        memory / 4 ?? Math.Min(threads * DefaultCachePerThread, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4), memory);

    /// <summary>Makes the collector keep to the limit. It binds the whole process.</summary>
    public void LimitProcess()
    {
        if (MemoryLimit is not { } limit) return;
        AppContext.SetData("GCHeapHardLimit", (ulong)limit);
        GC.RefreshMemoryLimit();
    }
}
