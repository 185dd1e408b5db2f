namespace ScClust.Grains.Store;

/// <summary>
/// A file per artifact. Files are not flushed to disk: one torn by a power cut fails its checksum and is made again.
/// </summary>
internal sealed class FolderArtifactStore : IArtifactStore
{
    private readonly string _root;
    private readonly string _incoming;

    public FolderArtifactStore(string root)
    {
        _root = Path.GetFullPath(root);
        _incoming = Directory.CreateDirectory(Path.Combine(_root, "incoming")).FullName;
        SweepAbandonedFiles();
    }

    public IEnumerable<ArtifactKey> List() => Directory.EnumerateDirectories(_root, "??").SelectMany(Directory.EnumerateFiles)
        .Select(file => ArtifactKey.TryParse(Path.GetFileName(file))).OfType<ArtifactKey>();

    public bool Contains(ArtifactKey key) => File.Exists(PathOf(key));

    public Stream? Open(ArtifactKey key)
    {
        try
        {
            return new FileStream(PathOf(key), FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        }
        catch (Exception missing) when (missing is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    public void Publish(ArtifactKey key, Action<Stream> write)
    {
        var (draft, path) = (Path.Combine(_incoming, $"{Guid.NewGuid():N}.draft"), PathOf(key));
        try
        {
            using (var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None)) write(file);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.Move(draft, path, overwrite: true);
        }
        catch
        {
            File.Delete(draft);
            throw;
        }
    }

    public void Delete(ArtifactKey key)
    {
        if (Contains(key)) File.Delete(PathOf(key));
    }

    private string PathOf(ArtifactKey key) => Path.Combine(_root, key.ToString()[..2], key.ToString());

    // A killed run leaves drafts behind. Recent ones may belong to another run that shares the store.
    private void SweepAbandonedFiles()
    {
        foreach (var draft in Directory.EnumerateFiles(_incoming, "*.draft"))
            if (File.GetLastWriteTimeUtc(draft) < DateTime.UtcNow.AddHours(-1)) File.Delete(draft);
    }
}
