namespace ScClust.Testing;

/// <summary>Finds the files that tests read in place.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>A path in the public data sets kept beside the checkout. Skips the test without them, except in CI.</summary>
    public static string SharedData(string name)
    {
        var path = Path.GetFullPath(Path.Combine(Root, "..", "shared", "data", name));
        Require(Path.Exists(path), $"needs ../shared/data/{name}");
        return path;
    }

    /// <summary>The project's own files of a kind, without those that builds and package managers add.</summary>
    public static IEnumerable<string> Files(string pattern) => Below(Root).SelectMany(own => Directory.GetFiles(own, pattern));

    public static void Require(bool present, string reason)
    {
        Assert.True(present || Environment.GetEnvironmentVariable("CI") != "true", reason);
        Skip.IfNot(present, reason);
    }

    private static IEnumerable<string> Below(string folder) => Directory.GetDirectories(folder)
        .Where(own => Path.GetFileName(own) is not (['.', ..] or "bin" or "obj" or "node_modules" or "BenchmarkDotNet.Artifacts"))
        .SelectMany(Below).Prepend(folder);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "ScClustOrleans.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        return folder.FullName;
    }
}
