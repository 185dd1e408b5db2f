using System.Text.RegularExpressions;
using Azure;
using Azure.Core;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using ScClust.Formats;

namespace ScClust.Silo.Cluster;

/// <summary>A deployment's share of a storage account. The connection string stays in here, and in no message.</summary>
internal sealed partial class AzureStorage
{
    public const string Variable = "SCCLUST_AZURE_STORAGE";

    public AzureStorage(string deployment, string? connection)
    {
        if (!ValidName().IsMatch(deployment))
            throw new InputException(
                $"A deployment cannot be called '{deployment}'. Use up to 40 lower-case letters, "
                + "digits and single hyphens between them.");
        if (string.IsNullOrWhiteSpace(connection))
            throw new InputException($"A deployment needs Azure Storage. Set {Variable} to its connection string.");
        Deployment = deployment;
        try
        {
            (Blobs, Tables) =
                (new(connection, Patient(new BlobClientOptions())), new(connection, Patient(new TableClientOptions())));
        }
        catch (Exception error)
            when (error is FormatException or ArgumentException or InvalidOperationException or KeyNotFoundException)
        {
            // The cause is dropped on purpose, as it may quote the secret.
            throw new InputException(
                $"{Variable} is not a connection string for blobs and tables. Copy it again from the storage account.");
        }
    }

    public string Deployment { get; }

    public BlobServiceClient Blobs { get; }

    public TableServiceClient Tables { get; }

    public string JobsContainer => $"scclust-jobs-{Deployment}";

    public BlobContainerClient ArtifactsContainer => Blobs.GetBlobContainerClient($"scclust-artifacts-{Deployment}");

    /// <summary>
    /// Whether a silo has ever started here. It is also the first contact, so it says plainly if storage is out of reach.
    /// </summary>
    public Task<bool> HasDeploymentAsync(CancellationToken cancellation) =>
        ReachAsync(async () => (await ArtifactsContainer.ExistsAsync(cancellation)).Value);

    public Task CreateDeploymentAsync(CancellationToken cancellation) =>
        ReachAsync(() => ArtifactsContainer.CreateIfNotExistsAsync(cancellationToken: cancellation));

    private static async Task<T> ReachAsync<T>(Func<Task<T>> call)
    {
        try
        {
            return await call();
        }
        catch (Exception error) when (error is RequestFailedException or AggregateException)
        {
            var cause = error is RequestFailedException refusal
                ? $"refused the request ({refusal.Status} {refusal.ErrorCode})"
                : "does not answer";
            throw new IOException($"The storage account {cause}. Check {Variable} and the network.");
        }
    }

    // About a minute in all: storage that is briefly away should delay a job, not fail it.
    private static T Patient<T>(T options) where T : ClientOptions
    {
        (options.Retry.MaxRetries, options.Retry.Delay, options.Retry.MaxDelay) =
            (16, TimeSpan.FromSeconds(0.2), TimeSpan.FromSeconds(4));
        return options;
    }

    [GeneratedRegex(@"\A(?=.{1,40}\z)[a-z0-9]+(-[a-z0-9]+)*\z")]
    private static partial Regex ValidName();
}
