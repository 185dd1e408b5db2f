using System.Xml.Linq;

namespace ScClust.Client.Tests.Promises;

public class LayoutTests
{
    private static readonly Dictionary<string, string[]> MayKnow = new()
    {
        ["Numerics"] = [],
        ["Formats"] = ["Numerics"],
        ["Grains"] = ["Numerics", "Formats"],
        ["Silo"] = ["Numerics", "Formats", "Grains"],
        ["Report"] = ["Numerics", "Formats"],
        ["Client"] = ["Numerics", "Formats", "Grains", "Silo", "Report"],
    };

    [Fact]
    public void ReferencesBetweenProjects_RunOneWay() =>
        Assert.All(Directory.GetDirectories(Path.Combine(Repository.Root, "src")).Select(Path.GetFileName), project =>
            Assert.Empty(
                References(project!, "ProjectReference").Select(Path.GetFileNameWithoutExtension).Except(MayKnow[project!])));

    [Theory]
    [InlineData("Numerics"), InlineData("Formats"), InlineData("Report")]
    public void ProjectsBelowTheGrains_KnowNoOrleans(string project) =>
        Assert.DoesNotContain(References(project, "PackageReference"), package => package.Contains("Orleans"));

    // dotnet format does not check max_line_length.
    [Fact]
    public void Lines_FitTheEditorConfig() => Assert.Empty(
        from file in Repository.Files("*.cs")
        from line in File.ReadLines(file).Index()
        where line.Item.Length > 130
        select $"{Path.GetFileName(file)}:{line.Index + 1}");

    private static IEnumerable<string> References(string project, string kind) =>
        XDocument.Load(Path.Combine(Repository.Root, "src", project, $"{project}.csproj")).Descendants(kind)
            .Select(reference => reference.Attribute("Include")!.Value);
}
