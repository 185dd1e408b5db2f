using System.Text.RegularExpressions;
using ScClust.Formats;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;

namespace ScClust.Grains.Jobs;

/// <summary>What a client asks for. It names artifacts by their keys, and nothing else in the store or on a silo.</summary>
/// <param name="Workflow">What to run.</param>
/// <param name="Owner">Who asks, by their own account.</param>
/// <param name="Title">For lists of jobs.</param>
/// <param name="Description">The run.json so far. Silos only keep it for whoever downloads the result.</param>
/// <param name="Uploads">Keys of artifacts that belong to the job although the workflow does not name them.</param>
[GenerateSerializer, Immutable, Alias("scclust.JobRequest")]
internal sealed partial record JobRequest(
    [property: Id(0)] Order Workflow,
    [property: Id(1)] string Owner,
    [property: Id(2)] string Title,
    [property: Id(3)] string Description,
    [property: Id(4)] string[] Uploads)
{
    private const int IdLength = 12, MostArguments = 8 << 20, MostDescription = 1 << 20, MostName = 256, MostUploads = 100;

    /// <summary>The same user's same command is the same job, so giving it again finds the one that is running.</summary>
    public string JobId() => ArtifactKey.Describing($"{Owner}\n{Workflow.Key()}").ToString()[..IdLength];

    /// <summary>The keys of all that was uploaded for the job.</summary>
    public IEnumerable<string> Inputs() => Key().Matches(Workflow.Arguments).Select(key => key.Value).Concat(Uploads);

    /// <summary>Why a silo will not take this request, or null.</summary>
    public string? Problem(Catalogue catalogue)
    {
        if (Workflow.Arguments.Length > MostArguments || Description.Length > MostDescription || Uploads.Length > MostUploads
            || new[] { Workflow.Kind, Owner, Title }.Any(name => name.Length > MostName))
            return $"The request is too large: a silo takes {MostArguments >> 20} MiB of arguments, "
                + $"{MostDescription >> 20} MiB of "
                + $"description and names of {MostName} characters. Split the work into several jobs.";
        try
        {
            catalogue.Read<Workflow>(Workflow);
            Array.ForEach(Uploads, key => ArtifactKey.Parse(key));
            return null;
        }
        catch (Exception error) when (error is InputException or FormatException)
        {
            return error.Message;
        }
    }

    [GeneratedRegex("[0-9a-f]{64}")]
    private static partial Regex Key();
}
