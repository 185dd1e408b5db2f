using System.CommandLine.Parsing;

namespace ScClust.Client.Tests.Cluster;

/// <summary>Each command that takes --deployment writes there what it writes on a laptop.</summary>
[Collection(nameof(Deployment))]
public sealed class EveryCommandTests(Deployment deployment) : IDisposable
{
    private const string Grouped = "COUNTS --metadata METADATA", Quick = "COUNTS --no-map --out OUT";

    // The lines of a group run in order, in one folder.
    private static readonly Dictionary<string, string[]> Groups = new()
    {
        ["methods"] =
        [
            $"cluster graph {Quick}",
            $"cluster consensus {Quick} --algorithms km,hc --k 2..3 --replicates 4 --nulls 3",
            $"cluster single {Quick} --reduce-method pca --k 3",
            $"cluster many {Quick} --reduce-method pca --k 3,4",
            $"cluster rsec {Quick} --k 4,5 --alphas 0.2",
            $"cluster claws {Quick} --k1 20 --k2 3",
            $"cluster leaders {Quick} --k 3",
            $"cluster dropclust {Quick}",
            $"cluster safe {Quick}",
            $"cluster same {Quick}",
            $"cluster conclus {Quick} --k 3 --pcs 4 --perplexities 20",
            "combine METADATA --columns batch,group,dose --out OUT",
        ],
        ["steps"] =
        [
            "qc COUNTS --out OUT", "pca COUNTS --out OUT", "stats COUNTS --out OUT", "downsample COUNTS --out OUT",
            $"markers {Grouped} --by group --out OUT", $"aggregate {Grouped} --by group --out OUT",
            "score-genes COUNTS --gene-sets GENES --out OUT", "normalize upperquartile COUNTS --quantile 0.95 --out OUT",
            .. "lognorm scran rc clr sctransform baynorm scnorm poisumi tmm rle".Split(' ')
                .Select(method => $"normalize {method} COUNTS --out OUT"),
        ],
        ["results"] =
        [
            "demo --out OUT",
            "run TYPES --metadata HALVES --batch half --integrate css --out RESULT",
            "project TYPES --model RESULT --out OUT",
            "subcluster RESULT --out OUT",
            "report RESULT --genes TYPE1-M1",
            "plot RESULT map --genes TYPE2-M1 --out OUT.svg",
            "edit RESULT extract 1 --out OUT.tsv",
            "edit RESULT rename 1 First",
            "edit RESULT merge 2 3",
            "edit RESULT remove First",
            "edit RESULT reset",
            "edit RESULT relabel HALVES",
        ],
    };

    private readonly ScratchFolder _scratch = new();

    public static TheoryData<string> Names => [.. Groups.Keys];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void NoCommandIsLeftOut() => Assert.Empty(
        from own in CommandTree.All
        where own.Words is not ["silo" or "jobs", ..] && own.Command.Options.Any(option => option.Name == "--deployment")
        let name = string.Join(' ', own.Words)
        where !Groups.Values.SelectMany(lines => lines).Any(line => $"{line.Replace("edit RESULT", "edit")} ".StartsWith(
            $"{name} ", StringComparison.Ordinal))
        select name);

    [SkippableTheory]
    [MemberData(nameof(Names))]
    public async Task OnTwoSilos_ItWritesTheSameFiles(string group)
    {
        await deployment.WithSilosAsync(2);
        File.WriteAllLines(_scratch["genes.txt"], SmallCounts.Names("genes")[20..40]);
        File.WriteAllLines(
            _scratch["halves.csv"],
            Samples.Column(Samples.Counts, "labels.tsv", "cell").Select((cell, at) => $"{cell},h{at % 2}").Prepend("cell,half"));
        foreach (var (step, line) in Groups[group].Index())
        {
            var (here, there) = (Scclust.RunAsync(Words(line, "here", step)), deployment.RunAsync(Words(line, "there", step)));
            foreach (var reply in await Task.WhenAll(here, there)) Assert.True(reply.Status == 0, $"{line}\n{reply.Error}");
            Assert.NotEmpty(Written("here"));
            Assert.Equal(Written("here"), Written("there"));
        }
        Assert.Empty(Directory.GetDirectories(_scratch["there"], "store", SearchOption.AllDirectories));
    }

    private string[] Words(string line, string place, int step)
    {
        var folder = Directory.CreateDirectory(_scratch[place]).FullName;
        return [.. CommandLineParser.SplitCommandLine(line).Select(word => word switch
        {
            "COUNTS" => SmallCounts.Folder,
            "METADATA" => SmallCounts.Metadata,
            "GENES" => _scratch["genes.txt"],
            "TYPES" => Samples.Counts,
            "HALVES" => _scratch["halves.csv"],
            "RESULT" => Path.Combine(folder, "result"),
            ['O', 'U', 'T', .. var ending] => Path.Combine(folder, $"{step}{ending}"),
            _ => word,
        })];
    }

    // The record of a run, and the report that shows it, hold times.
    private string[] Written(string place) =>
    [
        .. from file in Directory.GetFiles(_scratch[place], "*", SearchOption.AllDirectories).Order()
           let name = Path.GetRelativePath(_scratch[place], file)
           where !name.Contains("store") && Path.GetFileName(name) is not ("run.json" or "report.html")
           select $"{name} {Formats.Text.InputFile.Sha256(file, default)}",
    ];
}
