using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace ScClust.Formats.Results;

/// <summary>run.json: how a result was made. Later versions must read it, so a new field needs a default.</summary>
internal sealed record RunRecord
{
    public const int CurrentVersion = 1;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        RespectNullableAnnotations = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, // Readable paths and names; a page must escape them itself.
    };

    public int FormatVersion { get; init; } = CurrentVersion;

    /// <summary>The version of scclust.</summary>
    public required string Version { get; init; }

    /// <summary>Such as "run" or "cluster rsec".</summary>
    public required string Command { get; init; }

    /// <summary>Every option as resolved, by its name without the dashes.</summary>
    public required JsonObject Options { get; init; }

    public required InputRecord Input { get; init; }

    /// <summary>Numbers that the run found, such as the limits of quality control; null where there is none.</summary>
    public Dictionary<string, double?> Findings { get; init; } = [];

    /// <summary>What the method decided and why, such as its choice of k.</summary>
    public string[] Notes { get; init; } = [];

    public string[] Warnings { get; init; } = [];

    public StepRecord[] Steps { get; init; } = [];

    /// <summary>Null if the command clustered no cells.</summary>
    public BasisRecord? Basis { get; init; }

    /// <summary>What was done to the clusters since, in order.</summary>
    public EditRecord[] Edits { get; init; } = [];

    public static RunRecord Read(string folder)
    {
        var path = Path.Combine(folder, ResultFolder.RunFile);
        if (!File.Exists(path))
            throw new InputException($"{folder} holds no {ResultFolder.RunFile}. Give the --out folder of a finished run.");
        return Parse(File.ReadAllText(path), path);
    }

    public static RunRecord Parse(string text, string origin) =>
        VersionedJson.Parse<RunRecord>(text, origin, CurrentVersion, Json);

    /// <summary>This record as it is first written to a folder.</summary>
    public RunRecord In(string folder) => Basis is not { RelativePaths: [] } ? this : this with
    {
        Basis = Basis with { RelativePaths = Array.ConvertAll(Input.Paths, path => Path.GetRelativePath(folder, path)) },
    };

    public string ToJson() => JsonSerializer.Serialize(this, Json) + "\n";

    public ResultFile ToFile() => new(ResultFolder.RunFile, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(ToJson())));
}

/// <param name="Paths">What the user named, as full paths.</param>
/// <param name="Format">What it was read as.</param>
/// <param name="Values">What the numbers are.</param>
/// <param name="Cells">The number of cells.</param>
/// <param name="Genes">The number of genes or other features.</param>
/// <param name="Files">Every file that was read.</param>
/// <param name="Notes">What was chosen, changed or left out in reading.</param>
internal sealed record InputRecord(
    string[] Paths, string Format, string Values, int Cells, int Genes, FileRecord[] Files, string[] Notes);

/// <summary>What later commands need to work on the same cells and values.</summary>
/// <param name="Preparation">The choices on the way from counts to points, with the content of their files.</param>
/// <param name="Fingerprint">A hash of the input's numbers and names.</param>
/// <param name="Outcome">The key of the job's result in the store, which leads to the input there.</param>
internal sealed record BasisRecord(JsonObject Preparation, string Fingerprint, string Outcome)
{
    /// <summary>The input as seen from the result folder, which finds it when both were moved together.</summary>
    public string[] RelativePaths { get; init; } = [];
}

/// <param name="Command">Such as "merge" or "subcluster".</param>
/// <param name="Arguments">As they were given.</param>
/// <param name="Options">As resolved.</param>
/// <param name="Summary">What it did, with the clusters' numbers of that time.</param>
/// <param name="Version">The version of scclust.</param>
internal sealed record EditRecord(string Command, string[] Arguments, JsonObject Options, string Summary, string Version)
{
    /// <summary>The command that undoes all before it.</summary>
    public const string Reset = "reset";
}

internal sealed record FileRecord(string Path, string Sha256);

/// <param name="Name">The stage.</param>
/// <param name="Seconds">From its start to its end. Stages may overlap.</param>
/// <param name="ComputeSeconds">The time of its tasks, summed over all threads.</param>
/// <param name="Tasks">The pieces of work in it.</param>
/// <param name="Reused">Those whose result was in the store already.</param>
internal sealed record StepRecord(string Name, double Seconds, double ComputeSeconds, int Tasks, int Reused);
