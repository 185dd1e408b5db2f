namespace ScClust.Formats.Results;

/// <summary>An output that is one file. It appears whole or not at all.</summary>
internal static class SingleFile
{
    /// <summary>Writes beside the path, to a seekable stream, and then renames.</summary>
    public static void Publish(string path, bool force, Action<Stream> write)
    {
        path = Path.GetFullPath(path);
        if (Directory.Exists(path)) throw new InputException($"{path} is a folder. Give the name of a file to write.");
        if (!force && File.Exists(path))
            throw new InputException($"{path} exists. Choose another name, or add --force to replace it.");
        var staged = Path.Combine(Path.GetDirectoryName(path)!, $".scclust-{Guid.NewGuid():N}");
        using (var file = Create(path, staged))
        {
            try
            {
                write(file);
                file.Flush(flushToDisk: true);
                File.Move(staged, path, overwrite: force);
            }
            finally
            {
                File.Delete(staged);
            }
        }
    }

    private static FileStream Create(string path, string staged)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(staged)!);
            return new(staged, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, 1 << 16);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot write {path}: {error.Message} Choose a folder that you may write to.", error);
        }
    }
}
