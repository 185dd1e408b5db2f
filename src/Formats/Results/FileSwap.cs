using System.Buffers;
using System.Text;

namespace ScClust.Formats.Results;

/// <summary>
/// Replaces a set of files in a locked folder. They are written to a staging folder, and one rename of that folder commits
/// them: a crash before it changes nothing, and after it the swap can be repeated until it is complete.
/// </summary>
internal static class FileSwap
{
    internal const string StagingName = ".scclust-staging", CommittedName = ".scclust-committed";

    // The mark, then the files to remove.
    private const string PlanName = ".plan";
    private const string ListHeading = "scclust file list 1";

    private static readonly SearchValues<char> NotInNames = SearchValues.Create("/\\:\r\n\0");

    public static bool IsPlainName(string name) => name.Length > 0 && name[0] != '.' && !name.AsSpan().ContainsAny(NotInNames);

    /// <summary>The files last published with this mark, which another method may have named.</summary>
    public static string[] Published(string root, string mark)
    {
        var path = Path.Combine(root, ListName(mark));
        return File.Exists(path) ? ReadList(path) : [];
    }

    public static void Stage(string root, IReadOnlyList<ResultFile> files, string mark)
    {
        var staging = Directory.CreateDirectory(Path.Combine(root, StagingName)).FullName;
        foreach (var file in files) WriteThrough(Path.Combine(staging, file.Name), file.Write);
        WriteList(Path.Combine(staging, ListName(mark)), files.Select(file => file.Name));
    }

    public static void Commit(string root, string mark, string[] replaced)
    {
        var staging = Path.Combine(root, StagingName);
        var obsolete = replaced.Where(name => !File.Exists(Path.Combine(staging, name)));
        WriteList(Path.Combine(staging, PlanName), obsolete.Prepend(mark));
        Directory.Move(staging, Path.Combine(root, CommittedName));
    }

    public static void DiscardStaged(string root)
    {
        var staging = Path.Combine(root, StagingName);
        if (Directory.Exists(staging)) Directory.Delete(staging, recursive: true);
    }

    /// <summary>Discards files that were not committed, and puts committed ones in place.</summary>
    public static void Recover(string root)
    {
        DiscardStaged(root);
        foreach (var step in RemainingSteps(root)) step();
    }

    /// <summary>The rest of the swap, as steps between any two of which the process may die.</summary>
    internal static IEnumerable<Action> RemainingSteps(string root)
    {
        string committed = Path.Combine(root, CommittedName), planPath = Path.Combine(committed, PlanName);
        if (!Directory.Exists(committed)) yield break;

        var plan = File.Exists(planPath) ? ReadList(planPath) : [];
        if (plan is [var mark, ..] && File.Exists(Path.Combine(committed, mark)))
        {
            foreach (var name in plan) yield return () => File.Delete(Path.Combine(root, name));
            var arrivals = new DirectoryInfo(committed).GetFiles().Select(file => file.Name).Except([PlanName, mark]);
            foreach (var name in arrivals.Append(mark))
                yield return () => File.Move(Path.Combine(committed, name), Path.Combine(root, name), overwrite: true);
        }
        yield return () => Directory.Delete(committed, recursive: true);
    }

    private static string ListName(string mark) => $".scclust-{mark}.list";

    private static void WriteThrough(string path, Action<Stream> write)
    {
        // Readable too, because the HDF5 writer reads back what it checksums.
        using (var stream = new FileStream(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16))
            write(stream);
        // Opened anew because the writer may have closed its stream.
        using var written = new FileStream(path, FileMode.Open, FileAccess.Write);
        written.Flush(flushToDisk: true);
    }

    private static void WriteList(string path, IEnumerable<string> names) =>
        WriteThrough(path, stream => stream.Write(Encoding.UTF8.GetBytes($"{ListHeading}\n{string.Join('\n', names)}\n")));

    private static string[] ReadList(string path) =>
        File.ReadAllLines(path) is [ListHeading, .. var names] && names.All(IsPlainName)
            ? names
            : throw new InputException($"{path} is damaged or comes from a newer scclust. Delete it, or choose another folder.");
}
