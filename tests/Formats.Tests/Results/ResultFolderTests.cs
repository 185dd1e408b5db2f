using System.Text;
using ScClust.Formats.Results;

namespace ScClust.Formats.Tests.Results;

public sealed class ResultFolderTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    private ResultFolder Open(bool force = false) => ResultFolder.Open(_scratch.Root, ["cells.tsv", "markers.tsv"], force);

    private static ResultFile[] Files(string content, params string[] names) =>
        [.. names.Select(name => new ResultFile(name, stream => stream.Write(Encoding.UTF8.GetBytes(content))))];

    private void PublishOld()
    {
        using var folder = Open(force: true);
        folder.Publish(Files("old", "run.json", "cells.tsv", "tree.tsv"));
    }

    private string Content() =>
        string.Join(' ', new DirectoryInfo(_scratch.Root).GetFiles().Where(file => file.Name[0] != '.')
            .Select(file => $"{file.Name}={File.ReadAllText(file.FullName)}").Order(StringComparer.Ordinal));

    [Fact]
    public void Open_RefusesAnEarlierResult()
    {
        PublishOld();
        Assert.Contains("already holds a result", Assert.Throws<InputException>(() => Open()).Message);
        Open(force: true).Dispose();
        Assert.Equal("cells.tsv=old run.json=old tree.tsv=old", Content());
    }

    [Fact]
    public void Open_RefusesAUsersFileOfAResultsName()
    {
        File.WriteAllText(_scratch["markers.tsv"], "mine");
        Assert.Contains("already holds markers.tsv", Assert.Throws<InputException>(() => Open()).Message);
    }

    [Theory]
    [InlineData("file")]
    [InlineData("file/below")]
    public void Open_RefusesAFileAsTheFolder(string path)
    {
        File.WriteAllText(_scratch["file"], "mine");
        Assert.Contains("is a file", Assert.Throws<InputException>(() => ResultFolder.Open(_scratch[path], [], true)).Message);
    }

    [Fact]
    public void Open_RefusesAFolderInUseButNotALockLeftBehind()
    {
        File.WriteAllText(_scratch[".scclust-lock"], "");
        using (Open()) Assert.Contains("in use", Assert.Throws<InputException>(() => Open(force: true)).Message);
        Open().Dispose();
        Assert.Empty(Directory.GetFileSystemEntries(_scratch.Root));
    }

    [Fact]
    public void Dispose_RemovesAFolderThatItMadeInVain()
    {
        ResultFolder.Open(_scratch["new"], [], force: false).Dispose();
        Assert.False(Directory.Exists(_scratch["new"]));
    }

    [Fact]
    public void Publish_RemovesTheEarlierResultAndNothingElse()
    {
        PublishOld();
        Directory.CreateDirectory(_scratch["store"]);
        File.WriteAllText(_scratch["store/a"], "kept");
        File.WriteAllText(_scratch["notes.txt"], "mine");
        using (var other = ResultFolder.Open(_scratch.Root, [], false, mark: "matrix")) other.Publish(Files("input", "matrix"));

        using (var folder = Open(force: true)) folder.Publish(Files("new", "run.json", "cells.tsv"));
        Assert.Equal("cells.tsv=new matrix=input notes.txt=mine run.json=new", Content());
        Assert.True(File.Exists(_scratch["store/a"]));
    }

    [Fact]
    public void Publish_KeepsAFileSavedDuringTheRun()
    {
        using var folder = Open();
        File.WriteAllText(_scratch["cells.tsv"], "mine");
        Assert.Throws<InputException>(() => folder.Publish(Files("new", "run.json", "cells.tsv")));
        Assert.Equal("cells.tsv=mine", Content());
    }

    [Fact]
    public void Publish_LeavesTheEarlierResultWholeWhenAWriteFails()
    {
        PublishOld();
        using var folder = Open(force: true);
        var failing = new ResultFile("markers.tsv", _ => throw new IOException("No space left on device"));
        Assert.Throws<IOException>(() => folder.Publish([.. Files("new", "run.json", "cells.tsv"), failing]));
        Assert.Equal("cells.tsv=old run.json=old tree.tsv=old", Content());
        Assert.Empty(Directory.GetDirectories(_scratch.Root));
    }

    [Fact]
    public void Open_DiscardsFilesStagedBeforeACrash()
    {
        PublishOld();
        FileSwap.Stage(_scratch.Root, Files("new", "run.json", "cells.tsv"), "run.json");
        Open(force: true).Dispose();
        Assert.Equal("cells.tsv=old run.json=old tree.tsv=old", Content());
        Assert.Empty(Directory.GetDirectories(_scratch.Root));
    }

    [Fact]
    public void Open_CompletesASwapCutShortAtAnyStep()
    {
        const string Old = "cells.tsv=old run.json=old tree.tsv=old", New = "cells.tsv=new markers.tsv=new run.json=new";
        for (int done = 0, steps = 1; done <= steps; done++)
        {
            PublishOld();
            FileSwap.Stage(_scratch.Root, Files("new", "run.json", "cells.tsv", "markers.tsv"), "run.json");
            FileSwap.Commit(_scratch.Root, "run.json", ["run.json", "cells.tsv", "tree.tsv"]);
            var remaining = FileSwap.RemainingSteps(_scratch.Root).ToList();
            steps = remaining.Count;
            foreach (var step in remaining.Take(done)) step();
            if (File.Exists(_scratch["run.json"])) Assert.Contains(Content(), new[] { Old, New });

            Open(force: true).Dispose();
            Assert.Equal(New, Content());
            Assert.Empty(Directory.GetDirectories(_scratch.Root));
        }
    }
}
