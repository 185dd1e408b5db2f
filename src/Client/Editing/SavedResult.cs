using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Store;
using ScClust.Numerics.Partitions;

namespace ScClust.Client.Editing;

/// <summary>A result folder that has clusters, as it stands.</summary>
internal sealed class SavedResult
{
    /// <summary>Before the name of a table as the run wrote it, in an edited result.</summary>
    public const string OriginalPrefix = "original_";

    private readonly Dictionary<string, Table?> _tables = [];

    public SavedResult(string folder)
    {
        (Folder, Run) = (folder, RunRecord.Read(folder));
        if (Run.Basis is null)
            throw new InputException($"{folder} holds a result of '{Run.Command}', which has no clusters. Give one that has.");
        Labels = Labelling.Read(Needed("cells.tsv"), Needed("clusters.tsv"), folder);
        CellNames = Needed("cells.tsv").Needed("cell", folder).Texts;
    }

    public string Folder { get; }

    public RunRecord Run { get; }

    public Labelling Labels { get; }

    public string[] CellNames { get; }

    /// <summary>One group: the cells that passed quality control.</summary>
    public Grouping Kept => new(1, Needed("cells.tsv").Find("qc") is { } qc
        ? Array.ConvertAll(qc.Texts, fate => fate == "pass" ? 0 : Grouping.None)
        : new int[CellNames.Length]);

    public Labelling OriginalLabels =>
        IsEdited ? Labelling.Read(Original("cells.tsv")!, Original("clusters.tsv")!, Folder) : Labels;

    /// <summary>Those of the result's files that are there. Their list is a hidden file, which a copy may lack.</summary>
    public IEnumerable<string> Files => FileSwap.Published(Folder, ResultFolder.RunFile) is [_, ..] listed
        ? listed.Where(Has)
        : new DirectoryInfo(Folder).GetFiles("*.tsv").Select(file => file.Name).Where(FileSwap.IsPlainName).Order();

    /// <summary>Whether the input says more of a cell than its labels or its distances.</summary>
    public bool HasValues => Run.Input.Values != ValueKind.Labels.Word() && Run.Input.Values != ValueKind.Distances.Word();

    private bool IsEdited => Run.Edits is [.., { Command: not EditRecord.Reset }];

    public string PathOf(string file) => Path.Combine(Folder, file);

    public bool Has(string file) => File.Exists(PathOf(file));

    public void RequireValues(string action)
    {
        if (!HasValues)
            throw new InputException(
                $"{action} needs counts or features, and {Folder} was made from {Run.Input.Values}. Run scclust on those, "
                + "and bring these labels to that result with 'scclust edit DIR relabel'.");
    }

    /// <summary>A table as text; null if there is none.</summary>
    public Table? Find(string file) =>
        _tables.TryGetValue(file, out var known) ? known : _tables[file] = Has(file) ? TsvReader.Read(PathOf(file)) : null;

    /// <summary>A table as the run wrote it.</summary>
    public Table? Original(string file)
    {
        if (!IsEdited) return Find(file);
        var table = file is "cells.tsv" or "clusters.tsv" ? Needed(OriginalPrefix + file) : Find(OriginalPrefix + file);
        return file != "cells.tsv" || table!.Needed("cell", Folder).Texts.SequenceEqual(CellNames)
            ? table
            : throw Needed(file).Damaged(Folder, $"does not list the cells as {table!.FileName} does");
    }

    /// <summary>Puts labels in the store, having checked that rows of cells.tsv are still those of the input.</summary>
    public Artifact<Grouping> Upload(Artifacts artifacts, Dataset data, Grouping labels) =>
        artifacts.Load(data.CellNames).Names.SequenceEqual(CellNames)
            ? artifacts.Upload(labels, replace: true)
            : throw Needed("cells.tsv").Damaged(Folder, "does not list the input's cells in their order");

    public Table Needed(string file) =>
        Find(file) ?? throw new InputException($"{PathOf(file)} is missing. Restore it, or run the analysis again.");
}
