using ScClust.Report.Figures;

namespace ScClust.Report.Images;

/// <summary>Plain shapes and text in an image file, placed in the page's pixels.</summary>
internal interface IPen : IDisposable
{
    /// <summary>Without smoothing, which would leave seams between neighbours.</summary>
    void Box(double left, double top, double right, double bottom, string colour);

    void Dot(double x, double y, double diameter, string colour);

    /// <summary>An unbroken line.</summary>
    void Line(Line line);

    /// <summary>In ink, with the middle of its height at y.</summary>
    void Text(string text, double x, double y, Lettering style);

    /// <summary>Completes the file.</summary>
    void Finish();
}

/// <summary>Which end of a text stands at its place.</summary>
internal enum Anchor
{
    Start,
    Middle,
    End,
}

/// <summary>A turned text reads upwards, and a halo sets it off from the marks below.</summary>
internal sealed record Lettering(
    Anchor Anchor = Anchor.Start, int Size = 12, bool Bold = false, bool Turned = false, bool Halo = false)
{
    /// <summary>From the middle of a line to its baseline.</summary>
    public double Drop => 0.35 * Size;
}
