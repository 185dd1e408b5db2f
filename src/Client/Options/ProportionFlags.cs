using System.CommandLine;
using ScClust.Numerics.Combining;

namespace ScClust.Client.Options;

/// <summary>The options of makeConsensus. In <c>rsec</c> they take a prefix, as the grid has options of the same names.</summary>
internal sealed class ProportionFlags(string prefix, string topic)
{
    private readonly Option<double> _proportion =
        Flag.Number(
            $"--{prefix}proportion", $"{topic}: the share of clusterings in which a cluster's cells fall together", 0.7, 0, 1);

    private readonly Option<int> _minSize = Flag.Whole($"--{prefix}min-size", $"{topic}: smaller clusters are unassigned", 5, 0);

    private readonly Option<double> _unassigned =
        Flag.Number(
            $"--{prefix}prop-unassigned", $"{topic}: unassign cells that this share of the clusterings leave out", 0.5, 0, 1);

    private readonly Option<Unassign> _when =
        Flag.Word($"--{prefix}when-unassign", $"{topic}: ... before or after clustering", Unassign.Before);

    private readonly Option<ProportionFunction> _function =
        Flag.Word($"--{prefix}cluster-function", $"{topic}: how clusters are found", ProportionFunction.Hierarchical01);

    public Option[] All => [_proportion, _minSize, _unassigned, _when, _function];

    public ProportionOptions Of(ParseResult parsed) => new(
        parsed.GetValue(_proportion), parsed.GetValue(_minSize), parsed.GetValue(_unassigned), parsed.GetValue(_when),
        parsed.GetValue(_function));
}
