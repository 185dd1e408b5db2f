using System.Reflection;
using ScClust.Grains.Steps;

namespace ScClust.Grains.Tests;

public class CatalogueTests
{
    [Fact]
    public void EveryStepAndWorkflow_HasANameOfItsOwn()
    {
        var work = typeof(Step).Assembly.GetTypes()
            .Where(type =>
                !type.IsAbstract && (type.IsAssignableTo(typeof(Step)) || type.IsAssignableTo(typeof(Grains.Jobs.Workflow))));
        Assert.Distinct(work.Select(
            type => type.GetCustomAttribute<KindAttribute>()?.Name ?? throw new MissingMemberException($"{type} has no kind.")));
    }
}
