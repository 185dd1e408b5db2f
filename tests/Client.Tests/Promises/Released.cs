namespace ScClust.Client.Tests.Promises;

/// <summary>The records in tests/released of what every later version must keep.</summary>
internal static class Released
{
    public static string Folder { get; } = Path.Combine(Repository.Root, "tests", "released");

    public static bool Recording => Environment.GetEnvironmentVariable("SCCLUST_RECORD") == "1";

    public static void Matches(string file, IEnumerable<string> lines)
    {
        var (path, now) = (Path.Combine(Folder, file), lines.ToArray());
        if (Recording) File.WriteAllLines(path, now);
        var recorded = File.ReadAllLines(path);
        if (Beyond(recorded, now) is [_, ..] gone)
            Assert.Fail($"Users may rely on these lines of {file}, which no longer hold:\n{string.Join('\n', gone)}");
        Assert.True(
            recorded.SequenceEqual(now),
            $"If this is to be kept for good, "
            + $"add it to {file} with SCCLUST_RECORD=1:\n{string.Join('\n', Beyond(now, recorded))}");
    }

    private static string[] Beyond(string[] lines, string[] others)
    {
        var counts = others.CountBy(line => line).ToDictionary();
        return Array.FindAll(lines, line => (counts[line] = counts.GetValueOrDefault(line) - 1) < 0);
    }
}
