using ScClust.Formats;
using ScClust.Report.Figures;
using SkiaSharp;

namespace ScClust.Report.Images;

/// <summary>Paints with Skia. Nothing else touches that library, so it is loaded only to write a PNG.</summary>
internal sealed class PngPen : IPen
{
    // Three times the page's pixels make about 300 dots per inch at the same size.
    private const double Sharpness = 3, MostPixels = 60e6;

    private readonly Stream _stream;
    private readonly SKBitmap _bitmap;
    private readonly SKCanvas _canvas;
    private readonly SKPaint _paint = new() { StrokeJoin = SKStrokeJoin.Round };
    private readonly SKTypeface _regular = Face("Regular"), _bold = Face("SemiBold");

    public PngPen(Stream stream, int width, int height)
    {
        var scale = Math.Min(Sharpness, Math.Sqrt(MostPixels / width / height));
        (_stream, _bitmap) = (stream, new((int)(width * scale), (int)(height * scale), isOpaque: true));
        _canvas = new(_bitmap);
        _canvas.Scale((float)scale);
    }

    public void Box(double left, double top, double right, double bottom, string colour) =>
        _canvas.DrawRect(new((float)left, (float)top, (float)right, (float)bottom), Paint(colour, smooth: false));

    public void Dot(double x, double y, double diameter, string colour) =>
        _canvas.DrawCircle((float)x, (float)y, (float)diameter / 2, Paint(colour));

    public void Line(Line line)
    {
        using var path = new SKPath();
        using var dashes = line.Dashed ? SKPathEffect.CreateDash([5, 4], 0) : null;
        path.AddPoly([.. line.X.Zip(line.Y, (x, y) => new SKPoint((float)x, (float)y))], close: false);
        _canvas.DrawPath(path, Paint(line.Colour, line.Width, dashes));
    }

    public void Text(string text, double x, double y, Lettering style)
    {
        using var font = new SKFont(FaceFor(text, style.Bold ? _bold : _regular), style.Size) { Subpixel = true };
        var align = style.Anchor switch
        {
            Anchor.Start => SKTextAlign.Left,
            Anchor.Middle => SKTextAlign.Center,
            _ => SKTextAlign.Right,
        };
        _canvas.Save();
        _canvas.Translate((float)x, (float)y);
        if (style.Turned) _canvas.RotateDegrees(-90);
        if (style.Halo) _canvas.DrawText(text, 0, (float)style.Drop, align, font, Paint("#ffffff", stroke: 5));
        _canvas.DrawText(text, 0, (float)style.Drop, align, font, Paint(Palette.Ink));
        _canvas.Restore();
    }

    public void Finish()
    {
        using var png = _bitmap.Encode(SKEncodedImageFormat.Png, 100);
        png.SaveTo(_stream);
    }

    public void Dispose()
    {
        foreach (var part in (IDisposable[])[_paint, _canvas, _bitmap, _regular, _bold]) part.Dispose();
    }

    private static SKTypeface Face(string weight)
    {
        using var data = SKData.CreateCopy(InterFont.Read(weight));
        return SKTypeface.FromData(data);
    }

    /// <summary>Inter has Latin, Greek and Cyrillic letters. Others need a font of the system.</summary>
    private static SKTypeface FaceFor(string text, SKTypeface usual) => usual.ContainsGlyphs(text) ? usual
        : SKFontManager.Default.FontFamilies.Select(SKTypeface.FromFamilyName).FirstOrDefault(face => face.ContainsGlyphs(text))
        ?? throw new InputException($"No font here has the letters of \"{text}\". Install one, or write the figure as .svg.");

    private SKPaint Paint(string colour, double stroke = 0, SKPathEffect? dashes = null, bool smooth = true)
    {
        (_paint.Color, _paint.IsAntialias, _paint.PathEffect) = (SKColor.Parse(colour), smooth, dashes);
        (_paint.IsStroke, _paint.StrokeWidth) = (stroke > 0, (float)stroke);
        return _paint;
    }
}
