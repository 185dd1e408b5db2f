namespace ScClust.Grains.Jobs;

internal static class StoredState
{
    /// <summary>
    /// Writes a grain's record. If that fails the grain leaves, and its next activation starts from whatever was stored.
    /// </summary>
    public static async Task ReplaceAsync<T>(this IPersistentState<T> stored, T record, IGrainBase grain)
    {
        var before = stored.State;
        try
        {
            stored.State = record;
            await stored.WriteStateAsync();
        }
        catch
        {
            stored.State = before;
            grain.DeactivateOnIdle();
            throw;
        }
    }
}
