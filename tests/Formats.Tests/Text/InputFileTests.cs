using ScClust.Formats.Text;

namespace ScClust.Formats.Tests.Text;

public class InputFileTests
{
    [Fact]
    public void Sha256_MatchesTheStandardsExample()
    {
        // FIPS 180-2: a million times "a".
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["a"], new string('a', 1_000_000));
        Assert.Equal("cdc76e5c9914fb9281a1c7e284d73e67f1809a48a497200e046d39ccc7112cd0", InputFile.Sha256(folder["a"]));
    }
}
