using ScClust.Report.Figures;

namespace ScClust.Report.Images;

internal enum ImageFormat
{
    Png,
    Svg,
}

/// <summary>Figures side by side in one image file.</summary>
internal static class FigureImage
{
    private const int MostWidth = 1500;

    public static void Write(Figure[] figures, ImageFormat format, Stream stream)
    {
        var panels = Array.ConvertAll(figures, figure => new FigurePanel(figure));
        var (width, height) = (panels.Max(panel => panel.Width), panels.Max(panel => panel.Height));
        var columns = Math.Min(panels.Length, Math.Max(MostWidth / width, (int)Math.Ceiling(Math.Sqrt(panels.Length))));
        var (across, down) = (columns * width, (panels.Length + columns - 1) / columns * height);
        using IPen pen = format == ImageFormat.Svg ? new SvgPen(stream, across, down) : Png(stream, across, down);
        pen.Box(0, 0, across, down, "#ffffff");
        foreach (var (at, figure) in figures.Index())
            new FigurePanel(figure, at % columns * width, at / columns * height).Draw(pen);
        pen.Finish();
    }

    private static PngPen Png(Stream stream, int width, int height)
    {
        try
        {
            return new PngPen(stream, width, height);
        }
        catch (Exception error) when (error.GetBaseException() is DllNotFoundException)
        {
            throw new Formats.InputException("The library that paints PNG files does not run on this system. Write .svg.", error);
        }
    }
}
