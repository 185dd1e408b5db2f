using System.Collections.Concurrent;
using Orleans.Storage;

namespace ScClust.Silo;

/// <summary>
/// The embedded silo's grain state. The records are immutable, so they are kept as they are: Orleans' memory storage would
/// serialise them, and loading its serialiser takes longer than a small job.
/// </summary>
internal sealed class HeldGrainState : IGrainStorage
{
    private readonly ConcurrentDictionary<(string Name, GrainId Grain), object?> _states = [];

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        grainState.RecordExists = _states.TryGetValue((stateName, grainId), out var state);
        grainState.State = grainState.RecordExists ? (T)state! : Activator.CreateInstance<T>();
        return Task.CompletedTask;
    }

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        (_states[(stateName, grainId)], grainState.RecordExists) = (grainState.State, true);
        return Task.CompletedTask;
    }

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        _states.TryRemove((stateName, grainId), out _);
        return ReadStateAsync(stateName, grainId, grainState);
    }
}
