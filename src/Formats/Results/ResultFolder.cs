namespace ScClust.Formats.Results;

/// <summary>
/// An output folder, held by one run at a time, whose files are published all or not at all. One file, the mark, is there
/// only while the result is whole. Other content of the folder is left alone.
/// </summary>
internal sealed class ResultFolder : IDisposable
{
    public const string RunFile = "run.json";
    private const string LockName = ".scclust-lock";

    private readonly string[] _names;
    private readonly string _mark;
    private readonly bool _created;
    private readonly FileStream _lock;
    private bool _mayReplace;

    private ResultFolder(string root, string[] names, string mark, bool force)
    {
        (Root, _names, _mark, _mayReplace) = (root, names, mark, force);
        _created = !Directory.Exists(root);
        try
        {
            Directory.CreateDirectory(root);
            // The system releases the lock when the process dies, so a file left behind blocks nobody.
            _lock = new(In(LockName), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (IOException error) when (IsHeldByAnother(error))
        {
            throw new InputException($"{root} is in use by another scclust run. Wait for it, or choose another folder.", error);
        }
        catch (Exception error) when (error is UnauthorizedAccessException or DirectoryNotFoundException or PathTooLongException)
        {
            throw new InputException($"Cannot write to {root}: {error.Message} Choose a folder that you may write to.", error);
        }
    }

    /// <summary>The full path of the folder.</summary>
    public string Root { get; }

    /// <summary>Creates and locks the folder, completes a publication that a crash cut short, and checks what is there.</summary>
    /// <param name="path">The folder.</param>
    /// <param name="names">Every file that this kind of result can have.</param>
    /// <param name="force">Whether an earlier result, and other files of those names, may be replaced.</param>
    /// <param name="mark">The file that marks a whole result.</param>
    public static ResultFolder Open(string path, IEnumerable<string> names, bool force, string mark = RunFile)
    {
        if (string.IsNullOrWhiteSpace(path)) throw new InputException("The name of the output folder is empty. Give a path.");
        var root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        for (var part = root; part is not null; part = Path.GetDirectoryName(part))
            if (File.Exists(part)) throw new InputException($"{part} is a file, not a folder. Choose another output path.");

        var folder = new ResultFolder(root, [.. names.Prepend(mark).Distinct()], mark, force);
        try
        {
            FileSwap.Recover(root);
            folder.FilesToReplace([]);
            return folder;
        }
        catch
        {
            folder.Dispose();
            throw;
        }
    }

    /// <summary>Replaces the earlier result by these files, one of which is the mark. They are written in order.</summary>
    public void Publish(IReadOnlyList<ResultFile> files)
    {
        ObjectDisposedException.ThrowIf(!_lock.CanWrite, this);
        var names = files.Select(file => file.Name).ToArray();
        if (!names.Contains(_mark) || !names.All(FileSwap.IsPlainName) || names.Distinct().Count() < names.Length)
            throw new ArgumentException($"A result needs distinct, plain file names, among them {_mark}.", nameof(files));

        try
        {
            FileSwap.Stage(Root, files, _mark);
            // Checked again because a user may have saved a file here while the run went on.
            FileSwap.Commit(Root, _mark, FilesToReplace(names));
        }
        finally
        {
            FileSwap.DiscardStaged(Root);
        }
        FileSwap.Recover(Root);
        _mayReplace = true;
    }

    /// <summary>Releases the folder, and removes it if this run made it and left it empty.</summary>
    public void Dispose()
    {
        _lock.Dispose();
        try
        {
            if (_created) Directory.Delete(Root, recursive: false);
        }
        catch (IOException)
        {
            // It has content, which stays.
        }
    }

    private string[] FilesToReplace(string[] newNames)
    {
        var names = _names.Union(newNames).Union(FileSwap.Published(Root, _mark)).ToArray();
        if (names.FirstOrDefault(name => Directory.Exists(In(name))) is { } blocked)
            throw new InputException($"{In(blocked)} is a folder, but the output has a file of that name. Move it away.");

        var present = Array.FindAll(names, name => File.Exists(In(name)));
        if (present.Length == 0 || _mayReplace) return present;
        throw new InputException(
            $"{Root} already holds {(present.Contains(RunFile) ? "a result" : string.Join(", ", present))}. "
            + "Choose another folder, or add --force to replace it.");
    }

    private string In(string name) => Path.Combine(Root, name);

    // EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.
    private static bool IsHeldByAnother(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}
