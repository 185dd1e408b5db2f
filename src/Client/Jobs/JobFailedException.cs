namespace ScClust.Client.Jobs;

/// <summary>A job ended without a result through no fault of the input. The message is for the user.</summary>
internal sealed class JobFailedException(string message) : Exception(message);
