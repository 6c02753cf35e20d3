using SkiaSharp;

namespace EpiLang.Reports;

/// <summary>Paints a drawing with Skia, in our own font, so that it looks the same on any machine.</summary>
internal sealed class PngWriter(SKCanvas canvas, SKTypeface typeface)
{
    // About 290 dots an inch, which journals accept.
    private const float Magnification = 3;
    private const float LongestSide = 8000;

    public static byte[] Write(Drawing drawing)
    {
        var scale = Math.Min(Magnification, LongestSide / Math.Max(drawing.Width, drawing.Height));
        using var surface = SKSurface.Create(new SKImageInfo((int)(drawing.Width * scale), (int)(drawing.Height * scale)));
        using var fontData = SKData.CreateCopy(Assets.Font);
        using var typeface = SKTypeface.FromData(fontData);
        surface.Canvas.Clear(SKColors.White);
        surface.Canvas.Scale((float)scale);
        drawing.Shapes.ToList().ForEach(new PngWriter(surface.Canvas, typeface).Paint);
        using var image = surface.Snapshot();
        using var png = image.Encode(SKEncodedImageFormat.Png, quality: 100);
        return png.ToArray();
    }

    private static SKPoint At(Point point) => new((float)point.X, (float)point.Y);

    private static SKPaint Brush(Colour colour) =>
        new() { Color = new SKColor((uint)colour.Rgb).WithAlpha((byte)(255 * colour.Opacity)), IsAntialias = true };

    private void Paint(Shape shape)
    {
        using var path = new SKPath();
        switch (shape)
        {
            case Outline outline:
                path.AddPoly([.. outline.Points.Select(At)], close: outline.Fill is not null);
                Paint(path, outline.Pen, outline.Fill);
                break;
            case Disc disc:
                path.AddCircle((float)disc.Centre.X, (float)disc.Centre.Y, (float)disc.Radius);
                Paint(path, disc.Pen, disc.Fill);
                break;
            case Lettering label:
                Paint(label);
                break;
        }
    }

    private void Paint(SKPath path, Pen? pen, Colour? fill)
    {
        if (fill is not null)
        {
            using var brush = Brush(fill);
            brush.IsAntialias = pen is not null || !path.IsRect;
            canvas.DrawPath(path, brush);
        }

        if (pen is not null)
        {
            using var brush = Brush(pen.Colour);
            using var dashes = pen.Dashes is null
                ? null
                : SKPathEffect.CreateDash([.. pen.Dashes.Select(each => (float)each)], 0);
            (brush.IsStroke, brush.StrokeWidth, brush.StrokeJoin, brush.PathEffect) = (
                true,
                (float)pen.Width,
                SKStrokeJoin.Round,
                dashes
            );
            canvas.DrawPath(path, brush);
        }
    }

    private void Paint(Lettering label)
    {
        var runs = TextRun.Of(label.Text).ConvertAll(run => run.IsItalic ? run with { Text = Letters.Italic(run.Text) } : run);
        using var brush = Brush(label.Colour);
        using var font = new SKFont(typeface, (float)label.Size)
        {
            Subpixel = true,
            LinearMetrics = true,
            Hinting = SKFontHinting.None,
        };
        var widths = runs.ConvertAll(run => run.Scale * font.MeasureText(run.Text) + (run.IsItalic ? 0.04 * label.Size : 0));
        var x = -label.Share * widths.Sum();
        using var restore = new SKAutoCanvasRestore(canvas);
        canvas.Translate(At(label.Anchor));
        canvas.RotateDegrees((float)label.Angle);
        foreach (var (run, width) in runs.Zip(widths))
        {
            font.Size = (float)(run.Scale * label.Size);
            canvas.DrawText(run.Text, (float)x, (float)(run.Shift * label.Size), font, brush);
            x += width;
        }
    }
}
