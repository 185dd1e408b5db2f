using ScClust.Formats.Tables;

namespace ScClust.Formats.Tests.Tables;

public class CellCycleGenesTests
{
    private static CellCycleGenes Read(string text)
    {
        using var scratch = new ScratchFolder();
        File.WriteAllText(scratch["phases.txt"], text);
        return CellCycleGenes.Read(scratch["phases.txt"], []);
    }

    [Theory]
    [InlineData("MCM5\tS\nPCNA\tS\nCDK1\tG2/M\n"), InlineData("phase,gene\r\ns,MCM5\r\nG2M,CDK1\r\n\r\nS,PCNA\r\n")]
    [InlineData("\"gene\" \"phase\"\n\"1\" \"MCM5\" \"S\"\n\"2\" \"PCNA\" \"S\"\n\"3\" \"CDK1\" \"G2.M\"\n")]
    [InlineData("s.genes;g2m.genes\nMCM5;CDK1\nPCNA;\n")]
    public void Read_TakesRowsOrColumns(string text)
    {
        Assert.Equal(["MCM5", "PCNA"], Read(text).S);
        Assert.Equal(["CDK1"], Read(text).G2M);
    }

    [Theory]
    [InlineData("MCM5\tS\n", "no gene of the G2/M phase"), InlineData("MCM5\tS\nCCNE1\tG1\nCDK1\tG2M\n", "line 2")]
    public void Read_RefusesWhatItCannotPlace(string text, string phrase) =>
        Assert.Contains(phrase, Assert.Throws<InputException>(() => Read(text)).Message);
}
