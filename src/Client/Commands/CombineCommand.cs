using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Formats;
using ScClust.Grains.Methods.Combining;
using ScClust.Numerics.Combining;

namespace ScClust.Client.Commands;

internal static class CombineCommand
{
    private static readonly string[] Names = Array.ConvertAll(ConsensusFunctions.All, function => function.Name);

    private static readonly Option<string> Method = Flag.Parsed(
        "--method", string.Join('|', Names), "The consensus function", $"one of {string.Join(", ", Names)}",
        text => (Names.Contains(text, StringComparer.OrdinalIgnoreCase), text.ToLowerInvariant())).Defaulting(Names[0]);

    private static readonly Option<WholeRange?> K = Flag.Range(
        "--k", "The number of classes, by default the most of any clustering; mcla, hgpa, same and --cut graph try 2 up to that",
        1, 10_000);

    private static readonly Option<CspaCut> Cut =
        Flag.Word("--cut", "cspa: by diceR's tree, or as a graph as in SAFE", CspaCut.Tree);
    private static readonly Option<LinkSimilarity> Similarity =
        Flag.Word("--sim-mat", "lce: how clusters are related", LinkSimilarity.Cts);
    private static readonly Option<double> Decay =
        Flag.Number("--dc", "lce: what a link counts beside sharing a cluster", 0.8, 0, 1);

    private static readonly ProportionFlags Proportion = new("", "proportion");

    private static Option[] Settings =>
        [K, Cut, CombiningFlags.Balance, CombiningFlags.Starts, Similarity, Decay, .. Proportion.All];

    public static Command Create(Terminal terminal) => new AnalysisCommand(
        "combine", "Find the consensus of clusterings that you bring.",
        "scclust combine labels.tsv --out consensus",
        "scclust combine labels.tsv --out consensus --method cspa --k 8 --columns seurat,sc3,leiden")
        .Runs(terminal, LabelFlags.File, [Method, .. Settings, AnalysisFlags.Seed, LabelFlags.Columns], parsed =>
        {
            var function = ConsensusFunctions.Find(parsed.GetRequiredValue(Method));
            if (Settings.FirstOrDefault(flag => parsed.Gives(flag) && !function.Flags.Contains(flag.Name)) is { Name: var idle })
            {
                var takers = ConsensusFunctions.All.Where(other => other.Flags.Contains(idle)).Select(other => other.Name);
                throw new InputException(
                    $"--method {function.Name} takes no {idle}. Leave it out, or choose {string.Join(", ", takers)}.");
            }
            var (ks, cut) = (parsed.GetValue(K), parsed.GetValue(Cut));
            var chooses = function.Name is "mcla" or "hgpa" or "same" || cut == CspaCut.Graph;
            parsed.Refuse([CombiningFlags.Balance], when: !chooses, "--cut graph");
            if (!chooses && ks?.First < ks?.Last)
                throw new InputException(
                    $"--method {function.Name} does not choose among {ks}. Give one --k, or use mcla or same.");
            var options = new CombiningOptions(
                ks?.Last, new(parsed.GetValue(Similarity), parsed.GetValue(Decay)), parsed.GetValue(AnalysisFlags.Seed))
            {
                Proportion = Proportion.Of(parsed),
                LeastK = ks?.First,
                Cut = cut,
                Balance = parsed.GetValue(CombiningFlags.Balance),
                Starts = parsed.GetValue(CombiningFlags.Starts),
            };
            return data => new CombineWorkflow(data, function.Name, options);
        });
}
