using ScClust.Formats.Tables;
using ScClust.Grains.Data;
using ScClust.Grains.Methods.Combining;
using ScClust.Numerics.Combining;
using ScClust.Numerics.Sampling;

namespace ScClust.Grains.Tests.Methods;

[Collection(nameof(Engines))]
public class CombineWorkflowTests(Engines engines)
{
    public static TheoryData<string> Functions => [.. ConsensusFunctions.All.Select(function => function.Name)];

    [Theory]
    [MemberData(nameof(Functions))]
    public async Task Combine_GivesTheSameBytesOnOneSiloAndOnThree(string function)
    {
        using var scratch = new ScratchFolder();
        var (path, random) = (scratch["labels.tsv"], new SeededRandom(0, "labels"));
        string Row(int cell) => string.Join('\t', "abcde".Select(_ => random.Next(10) == 0 ? random.Next(3) : cell % 3));
        File.WriteAllLines(path, ["cell\ta\tb\tc\td\te", .. Enumerable.Range(0, 60).Select(cell => $"c{cell}\t{Row(cell)}")]);
        var files = await engines.SameOnBothAsync(engine => new CombineWorkflow(
            new DatasetUpload(engine.Artifacts, LabelSource.Open(path, null), new(), [path]).Read(new(), _ => { }, default),
            function, new(null, new(), 0)));
        Assert.Equal(1 + 3, files["clusters.tsv"].Count('\n'));
    }
}
