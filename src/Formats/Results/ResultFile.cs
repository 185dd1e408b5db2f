namespace ScClust.Formats.Results;

/// <summary>A file to publish: its name in the folder, and what writes its content to a seekable stream.</summary>
internal sealed record ResultFile(string Name, Action<Stream> Write);
