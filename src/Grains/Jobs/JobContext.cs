using ScClust.Grains.Steps;
using ScClust.Grains.Store;

namespace ScClust.Grains.Jobs;

/// <summary>What a workflow can do: run steps, read their results, and name the stage that they count towards.</summary>
internal sealed class JobContext(
    Dispatcher dispatcher, Artifacts artifacts, Additions additions, List<Stage> stages, Stage? stage = null)
{
    public Additions Additions => additions;

    /// <summary>Shows <paramref name="work"/> as a stage. Inside another stage it counts towards that one.</summary>
    public async Task<T> StageAsync<T>(string name, Func<JobContext, Task<T>> work)
    {
        if (stage is not null) return await work(this);
        var begun = new Stage(name);
        stages.Add(begun);
        var result = await work(new(dispatcher, artifacts, additions, stages, begun));
        begun.End();
        return result;
    }

    public async Task<Artifact<T>> RunAsync<T>(Step<T> step) where T : class
    {
        stage?.Expect();
        var (key, outcome) = await dispatcher.RunAsync(step);
        stage?.Count(outcome);
        return new(key);
    }

    /// <summary>Fans out. The results keep the order of the steps.</summary>
    public Task<Artifact<T>[]> RunAllAsync<T>(IEnumerable<Step<T>> steps) where T : class => Task.WhenAll(steps.Select(RunAsync));

    /// <summary>Runs a step and reads its result, which should be small.</summary>
    public async Task<T> FetchAsync<T>(Step<T> step) where T : class => await LoadAsync(await RunAsync(step));

    public Task<T> LoadAsync<T>(Artifact<T> artifact) where T : class => Task.Run(() => artifacts.Load(artifact));
}
