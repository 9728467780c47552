using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using Quadrille.Reports.Documents;

namespace Quadrille.Reports.Plots;

/// <summary>A plot as SVG. Its text takes the colour of the page around it, and is black in a file of its own.</summary>
/// <param name="Name">A name for its file.</param>
/// <param name="Title">Its heading.</param>
/// <param name="Svg">The drawing.</param>
internal sealed record Plot(string Name, string Title, string Svg);

/// <summary>The look that all plots share, on OxyPlot.</summary>
internal sealed class Chart
{
    /// <summary>More series than this cannot be told apart.</summary>
    public const int MaxSeries = 16;

    private const int Width = 560;
    private const int Height = 340;
    private const int MaxPoints = 600;

    /// <summary>Okabe and Ito's colours, which people with any colour vision tell apart, with a violet and a grey that show on dark too.</summary>
    private static readonly string[] Palette = ["#1F86D0", "#E69F00", "#8A6FDF", "#D55E00", "#CC79A7", "#009E73", "#56B4E9", "#8C8C8C"];

    /// <summary>Stands for the page's own text colour until the SVG is written.</summary>
    private static readonly OxyColor Ink = OxyColor.FromRgb(1, 2, 3);

    private readonly PlotModel _model = new()
    {
        TextColor = Ink,
        PlotAreaBorderThickness = default,
        // OxyPlot lays text out with the widths of this font.
        DefaultFont = "Arial",
        Culture = CultureInfo.InvariantCulture,
        Padding = new OxyThickness(8, 10, 14, 6),
    };

    public Chart(Axis x, Axis y)
    {
        (x.Position, y.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        foreach (var axis in new[] { x, y })
        {
            (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.TickStyle) = (LineStyle.Solid, OxyColor.FromArgb(50, 128, 128, 128), TickStyle.None);
            axis.AxisTitleDistance = 10;
            _model.Axes.Add(axis);
        }
        _model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendPadding = 2,
            LegendMargin = 6,
        });
    }

    public static Axis Linear(string title) => new LinearAxis { Title = Table.Printable(title), MinimumPadding = 0.03, MaximumPadding = 0.03, StringFormat = "0.######" };

    public static Axis Share(string title) => new LinearAxis { Title = title, Minimum = -0.01, Maximum = 1.02, MajorStep = 0.25, StringFormat = "0%" };

    public static Axis Logarithmic(string title, double least, double most) =>
        new LogarithmicAxis { Title = Table.Printable(title), Minimum = least, Maximum = most, Base = least == 1 && most < 300 ? 2 : 10, StringFormat = "0.###" };

    /// <summary>Adds a step function. Series of one number share a colour; one with no name stays out of the legend.</summary>
    public void AddSteps(int number, string? name, IReadOnlyList<(double X, double Y)> steps, bool isDashed = false)
    {
        var series = new StairStepSeries { Title = name is null ? null : Table.Printable(name), Color = Colour(number), StrokeThickness = 2, VerticalStrokeThickness = 2 };
        series.LineStyle = series.VerticalLineStyle = isDashed ? LineStyle.Dash : number < Palette.Length ? LineStyle.Solid : LineStyle.Dot;
        series.Points.AddRange(Thinned(steps).Select(step => new DataPoint(step.X, step.Y)));
        _model.Series.Add(series);
    }

    public void AddPoints(int number, string name, IReadOnlyList<(double X, double Y)> points)
    {
        var series = new ScatterSeries { Title = name, MarkerType = number == 0 ? MarkerType.Circle : MarkerType.Triangle, MarkerSize = 4, MarkerFill = OxyColor.FromAColor(190, Colour(number)) };
        series.Points.AddRange(Thinned(points).Select(point => new ScatterPoint(point.X, point.Y)));
        if (points.Count > 0)
            _model.Series.Add(series);
    }

    public void AddDiagonal(double least, double most) =>
        _model.Series.Add(new LineSeries { Color = Colour(Palette.Length - 1), StrokeThickness = 1, Points = { new DataPoint(least, least), new DataPoint(most, most) } });

    public Plot ToPlot(string name, string title)
    {
        var svg = SvgExporter.ExportToString(_model, Width, Height, isDocument: false);
        // Several plots stand in one page, where the ids of their clipping paths must differ.
        var id = "clip" + Blobs.HashOf(System.Text.Encoding.UTF8.GetBytes(svg))[..8];
        return new Plot(name, title, svg[svg.IndexOf("<svg", StringComparison.Ordinal)..]
            .Replace("<svg ", $"<svg viewBox=\"0 0 {Width} {Height}\" ", StringComparison.Ordinal)
            .Replace("font-family=\"Arial\"", "font-family=\"Arial, Helvetica, sans-serif\"", StringComparison.Ordinal)
            .Replace("rgb(1,2,3)", "currentColor", StringComparison.Ordinal)
            .Replace("id=\"clipPath", $"id=\"{id}", StringComparison.Ordinal)
            .Replace("#clipPath", $"#{id}", StringComparison.Ordinal));
    }

    private static OxyColor Colour(int number) => OxyColor.Parse(Palette[number % Palette.Length]);

    private static IEnumerable<(double X, double Y)> Thinned(IReadOnlyList<(double X, double Y)> points) =>
        points.Where((_, k) => k % (1 + (points.Count / MaxPoints)) == 0 || k >= points.Count - 2);
}
