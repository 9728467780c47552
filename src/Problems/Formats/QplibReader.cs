namespace Quadrille.Problems.Formats;

/// <summary>
/// QPLIB (Furini et al.): one item a line, in an order that the three letters of the type decide.
/// The objective, and the quadratic part of a row, is half of x'Qx with Q given as its lower triangle, so every entry is halved.
/// </summary>
internal sealed class QplibReader(Tokenizer tokens)
{
    private readonly MixedModel _model = new();

    // A vector is a default and its exceptions. They are applied only once the whole file has shown itself sound.
    private readonly List<Action> _deferred = [];
    private int _n;
    private int _m;

    public static Reading Read(SourceText source) => new Tokenizer(source, "#%!").Read(tokens => new QplibReader(tokens).ReadAll());

    public static bool IsType(string word) => word.ToUpperInvariant() is ['L' or 'D' or 'C' or 'Q', 'C' or 'B' or 'M' or 'I' or 'G', 'N' or 'B' or 'L' or 'D' or 'C' or 'Q'];

    private Reading ReadAll()
    {
        Item(() => tokens.Text("the instance's name"));
        var type = Item(() => tokens.Text("the type")).ToUpperInvariant();
        var typeLine = IsType(type) ? tokens.Line : throw tokens.Error("expected a type of three letters, such as QBL.");
        _model.Sense = Item(() => tokens.Text("the sense")).ToLowerInvariant() switch
        {
            "minimize" or "minimise" => Sense.Min,
            "maximize" or "maximise" => Sense.Max,
            _ => throw tokens.Error("expected minimize or maximize."),
        };
        _n = Item(() => tokens.Whole("the number of variables", 0, Limits.Variables));
        var hasRows = type[2] is not ('N' or 'B');
        _m = hasRows ? Item(() => tokens.Whole("the number of constraints", 0, Limits.Constraints)) : 0;

        ReadObjective(isQuadratic: type[0] != 'L');
        if (type[2] is 'D' or 'C' or 'Q')
            ReadProductsOfRows();
        if (hasRows)
            ReadMatrix();
        var infinity = Item(() => tokens.Bound("the value for infinity"));
        double Side(double value) => Math.Abs(value) >= infinity ? Math.CopySign(double.PositiveInfinity, value) : value;
        if (hasRows)
        {
            Vector("left-hand side", _m, (r, value) => _model.Rows[r].Lower = Side(value));
            Vector("right-hand side", _m, (r, value) => _model.Rows[r].Upper = Side(value));
        }
        if (type[1] != 'B')
        {
            Vector("lower bound", _n, (j, value) => _model.Columns[j].Lower = Side(value));
            Vector("upper bound", _n, (j, value) => _model.Columns[j].Upper = Side(value));
        }
        if (type[1] is 'M' or 'G')
            Vector("variable type", _n, (j, kind) => SetType(_model.Columns[j], kind));
        ReadTail(hasRows);

        _model.Columns.AddRange(Enumerable.Range(0, _n).Select(j => new Column(Problem.DefaultName(j), typeLine)));
        _model.Columns.ForEach(column => SetType(column, type[1] switch { 'B' => 2, 'I' => 1, _ => 0 }));
        _model.Rows.AddRange(Enumerable.Range(1, _m).Select(r => new Row($"c{r}")));
        _deferred.ForEach(apply => apply());
        return Reading.Of(_model);
    }

    private void ReadObjective(bool isQuadratic)
    {
        if (isQuadratic)
        {
            List("quadratic terms", () =>
            {
                var (i, j) = (Index("a variable", _n), Index("a variable", _n, onLine: true));
                _model.AddProduct(tokens.OnLine("a coefficient").Number("a coefficient") / 2, i, j);
            });
        }
        Vector("linear coefficient", _n, (j, value) => _model.Columns[j].Cost = Limits.RequireCoefficient(value));
        _model.Constant = Item(() => tokens.Number("the objective's constant"));
    }

    private void ReadProductsOfRows()
    {
        var products = new List<(int Row, Entry Product)>();
        List("quadratic terms in constraints", () =>
        {
            var row = Index("a constraint", _m);
            var (i, j) = (Index("a variable", _n, onLine: true), Index("a variable", _n, onLine: true));
            products.Add((row, new Entry(i, j, tokens.OnLine("a coefficient").Number("a coefficient") / 2)));
        });
        _deferred.Add(() =>
        {
            foreach (var (row, (i, j, coefficient)) in products)
                _model.AddProduct(coefficient, i, j, _model.Rows[row]);
        });
    }

    private void ReadMatrix() => List("terms in constraints", () =>
    {
        var (row, variable) = (Index("a constraint", _m), Index("a variable", _n, onLine: true));
        _model.AddTerm(row, tokens.OnLine("a coefficient").Number("a coefficient"), variable);
    });

    private void ReadTail(bool hasRows)
    {
        Vector("starting value", _n, null);
        if (hasRows)
            Vector("starting dual value", _m, null);
        Vector("starting dual value of a bound", _n, null);
        Names("variable", _n, (j, name) => _model.Columns[j].Name = name);
        if (hasRows || !tokens.AtEnd)
            Names("constraint", _m, (r, name) => _model.Rows[r].Name = name);
        if (!tokens.AtEnd)
            throw tokens.Unexpected(tokens.Word("more"), "the end of the file after the names");
    }

    private static void SetType(Column column, double kind)
    {
        column.IsInteger = kind != 0;
        column.IsBinary = kind == 2;
    }

    private void Vector(string what, int length, Action<int, double>? set)
    {
        var usual = Item(() => tokens.Bound($"the default {what}"));
        var exceptions = new List<(int Index, double Value)>();
        List($"entries that differ from the default {what}", () => exceptions.Add((Index("an index", length), tokens.OnLine("a value").Bound("a value"))));
        _deferred.Add(() =>
        {
            foreach (var (index, value) in Enumerable.Range(0, length).Select(index => (index, usual)).Concat(exceptions))
                set?.Invoke(index, value);
        });
    }

    private void Names(string what, int length, Action<int, string> set) => List($"{what} names", () =>
    {
        var (index, name) = (Index($"a {what}", length), tokens.OnLine("a name").Text("a name"));
        _deferred.Add(() => set(index, name));
    });

    private void List(string what, Action readEntry)
    {
        for (var count = Item(() => tokens.Whole($"the number of {what}", 0, Limits.NonZeros)); count > 0; count--)
        {
            readEntry();
            EndItem();
        }
    }

    private int Index(string what, int length, bool onLine = false) => (onLine ? tokens.OnLine(what) : tokens).Whole(what, 1, length) - 1;

    private T Item<T>(Func<T> read)
    {
        var item = read();
        if (item is string)
            tokens.SkipLine();
        EndItem();
        return item;
    }

    /// <summary>Words may follow an item as a comment. A number may not: then a count is wrong, and the lines are out of step.</summary>
    private void EndItem()
    {
        if (!tokens.AtLineEnd && tokens.Word("a comment") is var word && Numbers.TryParse(word, out _))
            throw tokens.Unexpected(word, "the end of the line; is a count above too small?");
        tokens.SkipLine();
    }
}
