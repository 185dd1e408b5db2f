using ScClust.Grains.Steps;
using ScClust.Grains.Workers;

namespace ScClust.Grains.Tests.Jobs;

public class WorkingMemoryTests
{
    [Fact]
    public async Task AStepThatWaitsForMemory_LeavesItsCoreToTheOneThatHoldsIt()
    {
        using var threads = new ComputeThreads(1, spare: 1);
        using ManualResetEventSlim downloading = new(), secondBegun = new();
        var order = new List<string>();
        var first = threads.RunAsync(() => WorkingMemory.With(WorkingMemory.Budget, () =>
        {
            using (ComputeThreads.LendCore(lend: true))
            {
                downloading.Set();
                secondBegun.Wait();
            }
            order.Add("first");
            return 0;
        }));
        downloading.Wait();
        var second = threads.RunAsync(() =>
        {
            secondBegun.Set();
            return WorkingMemory.With(WorkingMemory.Budget, () =>
            {
                order.Add("second");
                return 0;
            });
        });

        await Task.WhenAll(first, second).WaitAsync(TimeSpan.FromMinutes(1));
        Assert.Equal(["first", "second"], order);
    }
}
